# SPDX-License-Identifier: GPL-3.0-or-later
"""The flowgraphs that grcc makes of the USRP examples, on the virtual USRP."""

import json
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from companion import environment, grcc
from gnuradio import gr_unittest
from program import SOURCE
from virtual_air import EPOCH, MODULES, START, AirTest, is_streaming, poll


class qa_usrp_examples(AirTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.generated = Path(scratch.name)
        compiled = grcc(cls.generated, *(SOURCE / "examples").glob("usrp_*.grc"))
        assert compiled.returncode == 0, compiled.stdout + compiled.stderr

    def launch(self, example, serial, *options):
        command = [sys.executable, self.generated / f"{example}.py",
                   "--scenario-file", self.scenario, "--start-time", START,
                   "--device", self.device(f"serial={serial}"), *options]
        process = subprocess.Popen(
            list(map(str, command)), cwd=self.folder, text=True,
            env={**environment(self.folder), "UHD_MODULE_PATH": str(MODULES)},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def output_of(self, process, status=0):
        output = process.communicate(timeout=600)[0]
        self.assertEqual(process.returncode, status, output)
        return output

    def test_two_nodes_outlast_the_jammer(self):
        self.start_air(radios=3)
        with self.scenario.open("a") as scenario:
            scenario.write(f"radio.noise_floor_db = {self.floor}\njammer.budget = 432")
        radios = [self.launch("usrp_node", i, "--index", i, "--key-file", self.key,
                              "--result-file", f"{i}.json") for i in (0, 1)]
        radios.append(self.launch("usrp_jammer", "jammer", "--cabled-or-shielded", 1))
        for radio in radios:
            self.output_of(radio)
        for index in (0, 1):
            result = json.loads((self.folder / f"{index}.json").read_text())
            self.assert_delivered(result)
        self.assertGreater(result["last_informed_slot"], 432)
        self.assertEqual(self.stop_air()["jammer"]["bursts"], 432)

    def test_the_scenarios_time_source_is_selected(self):
        """Left to their own pulses, the two radios would be up to a second apart."""
        self.start_air(radios=2, epoch=START - 6)
        with self.scenario.open("a") as scenario:
            scenario.write(f"radio.noise_floor_db = {self.floor}\n")
        common = self.scenario.read_text()
        radios = []
        for index, source in enumerate(("gpsdo", "external")):
            own = self.folder / f"{source}.toml"
            own.write_text(f"{common}usrp.time_source = '{source}'")
            radios.append(self.launch("usrp_node", index, "--index", index, "--key-file",
                                      self.key, "--scenario-file", own,
                                      "--result-file", f"{index}.json"))
        for radio in radios:
            self.output_of(radio)
        self.assert_delivered(json.loads((self.folder / "1.json").read_text()))

    def test_network_time_joins_hosts_that_are_seconds_apart(self):
        with self.scenario.open("a") as scenario:
            scenario.write("usrp.time_source = 'network'\njammer.budget = 100\n"
                           f"usrp.key_file = '{self.key}'\n")
        self.start_air(radios=3, epoch=START - 7)
        with self.scenario.open("a") as scenario:
            scenario.write(f"radio.noise_floor_db = {self.floor}")
        radios = [self.launch("usrp_node", f"{i},host_error_s=2", "--index", i,
                              "--result-file", f"{i}.json") for i in (0, 1)]
        radios.append(self.launch("usrp_jammer", "jammer,host_error_s=2",
                                  "--cabled-or-shielded", 1))
        for radio in radios:
            self.output_of(radio)
        result = json.loads((self.folder / "1.json").read_text())
        self.assert_delivered(result)
        self.assertGreater(result["last_informed_slot"], 100)
        self.assertLess(self.stop_air()["jammer"]["max_timing_error_us"], 5)

    def test_ctrl_c_ends_them_while_bursts_are_in_flight(self):
        self.start_air(pacing=("--patience", 100))
        with self.scenario.open("a") as scenario:
            scenario.write(f"radio.noise_floor_db = {self.floor}\njammer.budget = 1e9")
        self.scenario.write_text(self.scenario.read_text().replace("a = 400", "a = 1e6"))
        running = ("--start-time", EPOCH)
        radios = [self.launch("usrp_node", 0, *running, "--key-file", self.key),
                  self.launch("usrp_jammer", "jammer", *running,
                              "--cabled-or-shielded", 1)]
        # A hundred listens with no silence show that the jammer is on air.
        poll(lambda: all(is_streaming(radio.pid) for radio in radios))
        witness = self.start_node(1, *running, "--jammer", "none")
        self.wait_for_message(witness, "never heard silence")
        for radio in radios:
            radio.send_signal(signal.SIGINT)
            self.assertNotIn("lookup failed", self.output_of(radio))

    def test_the_jammer_needs_the_users_statement(self):
        self.start_air()
        jammer = self.launch("usrp_jammer", "jammer", "--budget", 10)
        self.assertIn("cabled or shielded", self.output_of(jammer, status=1))
        self.assertEqual(self.stop_air()["jammer"]["bursts"], 0)


if __name__ == "__main__":
    gr_unittest.main()
