# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps on virtual radios: in a rehearsal, and through an sshd of the test's own."""

import json
import os
import shutil
import signal
import socket
import subprocess
import uuid
from pathlib import Path

from gnuradio import gr_unittest
from gnuradio.epicast._testbed.agent import command_for
from gnuradio.epicast._testbed.testbed import read_testbed
from program import PROGRAM, SOURCE
from sweeping import MARKUP, SweepTest, csv_rows, wait_until
from virtual_air import read_process

SCENARIO = """
protocol.algorithm = "confirmed"
radio.channels = 2
radio.sample_rate = 781250
usrp.frequency_hz = 2.45e9
usrp.silence_timeout_s = 120
"""
SWEEP = SCENARIO + """
[sweep]
engine = "usrp"
trials = 3
"jammer.budget" = [0, 200]
"""
PAIR = """
[[node]]
device = "type=epicast_virtual,air=none,serial=0"
[[node]]
device = "type=epicast_virtual,air=none,serial=1"
"""


def processes_with(*words):
    """Those whose arguments hold all the words."""
    pids = [int(entry.name) for entry in Path("/proc").iterdir() if entry.name.isdigit()]
    return [pid for pid in pids
            if all(word in read_process(pid, "cmdline") for word in words)]


class Files(SweepTest):
    def test_a_testbed_reads_the_same_however_it_was_saved(self):
        text = (SOURCE / "examples/radios/testbed.toml").read_text()
        clean = read_testbed(SOURCE / "tests/fixtures/testbed_v1.toml")
        self.assertEqual(clean.nodes[2].settings, {
            "usrp.device": "serial=NODE2", "usrp.rx_gain_db": "30",
            "usrp.tx_gain_db": "43"})
        self.assertEqual(float(clean.settings["usrp.frequency_hz"]), 2.45e9)
        self.assertNotIn("usrp.tx_gain_db", clean.jammer.settings)
        for encoding in ("utf-16", "utf-8-sig", "cp1252"):
            path = self.folder / "testbed.toml"
            path.write_bytes(("# café\n" + text).replace("\n", "\r\n").encode(encoding))
            self.assertEqual(read_testbed(path), clean)

    def test_a_path_stays_one_word_on_the_host(self):
        self.write('host = "ada@lab"\nprogram = "~/a b/$(x);y"' + PAIR, "testbed.toml")
        command = command_for(read_testbed(self.folder / "testbed.toml").nodes[0], None)
        self.assertEqual(command[-3:], ["--", "ada@lab", "'./a b/$(x);y' agent"])

    def test_what_is_wrong_is_refused_before_any_radio_is_opened(self):
        jammer = '[jammer]\ndevice = "type=epicast_virtual,air=none,serial=jammer"\n'
        self.write(SWEEP)
        for cause, testbed in (
                ("did you mean tx_gain_db", PAIR + "tx_gain = 3"),
                ("node 1: usrp.rx_gain_db takes", PAIR + 'rx_gain_db = "loud"'),
                ("is not a host", PAIR + 'host = "-oProxyCommand=x"'),
                ("is not a host", PAIR + 'host = "a;b"'),
                ("are the same device", PAIR.replace("serial=1", "serial=0")),
                ("it needs a device", PAIR + "[[node]]"),
                ("at least two nodes", ""),
                ("reads format 1", "format = 2" + PAIR),
                ("testbed.toml:2", "\nhost = lab1" + PAIR),
                ("has no [jammer]", PAIR),
                ("--cabled-or-shielded", PAIR + jammer)):
            with self.subTest(cause):
                self.write(testbed, "testbed.toml")
                self.assertIn(cause, self.sweep("out", "--testbed", "testbed.toml",
                                                status=2).stderr)
        self.assertIn("needs --testbed", self.sweep("out", status=2).stderr)
        self.write(SWEEP.replace("usrp.frequency_hz = 2.45e9", ""))
        self.assertIn("frequency_hz", self.sweep("out", "--testbed", "testbed.toml",
                                                 status=2).stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_a_missing_device_or_another_version_is_named(self):
        self.write(SWEEP.replace("0, 200", "0"))
        self.write(PAIR, "testbed.toml")
        self.assertIn("no device answers",
                      self.sweep("out", "--testbed", "testbed.toml", status=3).stderr)
        self.write("#!/bin/sh\necho Welcome\n"
                   "echo '{\"version\": \"0.0.1\"}'\ncat >/dev/null", "old")
        (self.folder / "old").chmod(0o700)
        self.write(PAIR + 'program = "./old"', "testbed.toml")
        self.assertIn("node 1 has epicast 0.0.1",
                      self.sweep("out", "--testbed", "testbed.toml", status=3).stderr)


class Rehearsal(SweepTest):
    def test_levels_are_advised_on_and_a_missing_link_stops_the_sweep(self):
        self.write("network.nodes = 3\nchannel.snr_db = 10\njammer.power_db = 6\n"
                   "channel.link_gains_db = [0, 0, 0,  0, 0, -60,  10, 0, 0]" + SWEEP)
        run = self.sweep("out", "--engine", "rehearsal", status=3)
        self.assertIn("node 2 does not hear node 1", run.stderr)
        self.assertIn("node 0 is heard at 10 to 10 dB: raise its tx_gain_db by 10",
                      run.stdout)
        (survey,) = self.rows("out", "surveys.jsonl")
        self.assertAlmostEqual(survey["snr_db"][2][1], 10, delta=0.5)
        # Its frames are also decoded when they collide with node 1's.
        self.assertAlmostEqual(survey["snr_db"][2][0], 20, delta=0.7)
        self.assertAlmostEqual(survey["jammer_over_nodes_db"][1], 6, delta=1.5)

    def test_a_trial_whose_jammer_dies_is_lost_and_not_an_easy_success(self):
        self.write("network.nodes = 2\nsuperframe.slots = 1500\nseed = 918273"
                   + SWEEP.replace("0, 200", "100"))
        controller = self.start("sweep", "sweep.toml", "--out", "out", "--engine",
                                "rehearsal")

        def jammers():
            return processes_with("jam\x00", "seed=918273", "jammer.budget=100\x00")
        wait_until(jammers)
        os.kill(*jammers(), signal.SIGKILL)
        self.assertEqual(controller.wait(timeout=600), 3)
        self.assertCountEqual([(row["outcome"], row.get("jammer_cost"))
                               for row in self.rows("out")],
                              [("lost", None), ("success", 100), ("success", 100)])


class OverSsh(SweepTest):
    def start_sshd(self):
        """On the loopback address, for one key of its own."""
        for name in ("host_key", "user_key"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f",
                            self.folder / name], check=True)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.write(f"ListenAddress 127.0.0.1:{port}\nHostKey {self.folder}/host_key\n"
                   f"AuthorizedKeysFile {self.folder}/user_key.pub\nStrictModes no\n"
                   "PidFile none\nPasswordAuthentication no\n"
                   "KbdInteractiveAuthentication no\nMaxStartups 50\n", "sshd_config")
        self.write(f"[127.0.0.1]:{port} " + (self.folder / "host_key.pub").read_text(),
                   "known_hosts")
        self.write(f"Host *\nHostName 127.0.0.1\nPort {port}\nIdentitiesOnly yes\n"
                   f"IdentityAgent none\nIdentityFile {self.folder}/user_key\n"
                   f"UserKnownHostsFile {self.folder}/known_hosts\n", "ssh_config")
        if os.geteuid() == 0:  # its service makes this folder, where one runs
            os.makedirs("/run/sshd", exist_ok=True)
        sshd = subprocess.Popen([shutil.which("sshd", path="/usr/sbin:/sbin"), "-D", "-e",
                                 "-f", self.folder / "sshd_config"],
                                stderr=subprocess.PIPE, text=True)
        self.addCleanup(sshd.__exit__, None, None, None)
        self.addCleanup(sshd.kill)
        self.assertIn("listening", sshd.stderr.readline())

    def setUp(self):
        super().setUp()
        self.start_sshd()
        self.name = uuid.uuid4().hex
        self.write(SCENARIO + "network.nodes = 3\nusrp.time_source = 'network'",
                   "air.toml")
        self.air = self.start("air", "air.toml", "--name", self.name, "--patience", 60)
        self.air.stdout.readline()
        self.program = self.folder / f"it's {self.name} $(x)"
        self.program.symlink_to(PROGRAM)
        device = f"type=epicast_virtual,air={self.name},host_error_s=1,serial="
        self.write(f"""
            ssh_config = "ssh_config"
            rx_gain_db = 22
            program = {json.dumps(str(self.program))}
            [[node]]
            device = "{device}0"
            [[node]]
            host = "one"
            device = "{device}1"
            [[node]]
            host = "two"
            device = "{device}2"
            tx_gain_db = 3
            [jammer]
            host = "two"
            device = "{device}jammer"
            """, "testbed.toml")
        self.write(f"message.text = {json.dumps(MARKUP[:30])}" + SWEEP)
        self.command = ("sweep", "sweep.toml", "--out", "out", "--testbed",
                        "testbed.toml", "--cabled-or-shielded")

    def left_running(self):
        return set(processes_with(self.name)) - {self.air.pid}

    def wait_for_rows(self, count):
        path = self.folder / "out/results.jsonl"
        wait_until(lambda: path.exists() and path.read_text().count("\n") >= count)

    def test_a_sweep_outlives_a_killed_node_and_a_killed_controller(self):
        controller = self.start(*self.command)
        self.wait_for_rows(1)
        (victim,) = processes_with(self.name, "--index\x002")
        arguments = "".join(read_process(pid, "cmdline") for pid in self.left_running())
        self.assertNotRegex(arguments, "[0-9a-f]{64}")
        os.kill(victim, signal.SIGKILL)
        self.wait_for_rows(4)

        # A link that drops gives no sign, and nor does a controller that is frozen.
        self.assertTrue(processes_with(self.name, "jam\x00"))
        controller.send_signal(signal.SIGSTOP)
        wait_until(lambda: not processes_with(self.name, "--set"), 60)
        controller.kill()
        wait_until(lambda: not self.left_running(), 60)

        before = self.rows("out")
        lost = [row for row in before if row["outcome"] == "lost"]
        self.assertIn("node 2 on two was ended by signal 9",
                      [row["cause"] for row in lost])
        self.epicast("report", "out", "--figures", "svg")
        page = (self.folder / "out/report.html").read_text()
        self.assertIn("no failures of the protocol", page)
        self.assertIn("<dt>Failed broadcasts</dt><dd>0</dd>", page)

        run = self.epicast(*self.command)
        self.assertIn("from node 2", run.stdout)
        rows = self.rows("out")
        fields = ("point", "trial", "informed", "jammer_cost")
        self.assertEqual([tuple(map(row.get, fields)) for row in rows],
                         [(point, trial, 3, 200 * point)
                          for point in (0, 1) for trial in range(3)])
        self.assertEqual(rows[0], before[0])
        self.assertEqual([node["usrp"]["tx_gain_db"] for node in rows[-1]["per_node"]],
                         [0, 0, 3])
        self.assertEqual([rows[-1]["scenario"][f"usrp.{way}_gain_db"]
                          for way in ("rx", "tx")], [22, None])
        self.assertEqual([row["scenario"]["usrp.jammer_gain_db"] is None for row in rows],
                         [row["point"] == 0 for row in rows])
        lines = csv_rows(self.folder / "out/results.csv")
        self.assertEqual([line["outcome"] for line in lines], ["success"] * 6)
        self.assertEqual(self.left_running(), set())

        self.epicast("report", "out", "--figures", "svg")
        page = (self.folder / "out/report.html").read_text()
        for words in ("Beside the simulator", "Listens for time", "two type=epicast",
                      "RX 22, TX 3"):
            self.assertIn(words, page)
        self.assertNotIn("<img src=x", page)


if __name__ == "__main__":
    gr_unittest.main()
