# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast rehearse`: whole broadcasts through libuhd, and what is left afterwards."""

import os
import pwd
import signal
import subprocess
from pathlib import Path

from gnuradio import gr_unittest
from program import PROGRAM
from virtual_air import AirTest, children_of, is_streaming, poll, read_process, sets

ENDLESS = ("--nodes", 3, "--budget", "1e9", "--speed", 1)
SMALL_ADV = ("--algorithm", "adv", *sets({"protocol.b": 60, "protocol.lookahead": 16}))


def is_running(pid):
    return read_process(pid, "cmdline") != ""


class qa_usrp_rehearse(AirTest):
    def start_rehearsal(self, *options):
        """With three nodes and the jammer all streaming."""
        rehearsal = self.start("rehearse", self.scenario, "--json", *options)
        poll(lambda: len(children_of(rehearsal.pid)) == 4)
        radios = children_of(rehearsal.pid)
        poll(lambda: all(map(is_streaming, radios)))
        return rehearsal, radios

    def test_four_nodes_outlast_a_jammer(self):
        # Four nodes use two channels, and a band of just those takes half the time.
        result = self.result("rehearse", "--nodes", 4, "--jammer", "uniform",
                             "--budget", 2000, *sets({"radio.channels": 2}))
        self.assertEqual((result["outcome"], result["engine"]), ("success", "usrp"))
        self.assertEqual((result["informed"], result["halted"]), (4, 4))
        self.assertEqual(len(set(result["delivered_sha256"])), 1)
        # She jams both channels until her budget is spent, and nothing gets through.
        self.assertEqual(result["jammer_cost"], 2000)
        self.assertEqual(result["radio"]["jammer_bursts"], 1000)
        for relay in result["per_node"][1:]:
            self.assertGreater(relay["informed_at"], 1000)

    def test_confirmed_outlasts_a_jammer_and_its_source_hears_every_node(self):
        result = self.result("rehearse", "--nodes", 3, "--algorithm", "confirmed",
                             "--budget", 100, *sets({"radio.channels": 2}))
        self.assertEqual((result["variant"], result["outcome"], result["unheard"]),
                         ("MultiCastConfirmed", "success", []))
        self.assertEqual([node["confirmed"] for node in result["per_node"]], [True] * 3)

    def test_the_other_variants(self):
        one_channel = ("--nodes", 3, "--channels", 1, *sets({"radio.channels": 1}))
        for variant, nodes, options in [
                ("MultiCastCore", 2, ()),
                ("MultiCast(C)", 3, (*one_channel, "--algorithm", "multicast",
                                     *sets({"protocol.a": 8}))),
                ("MultiCastAdv(C)", 2, (*SMALL_ADV, "--channels", 1))]:
            with self.subTest(variant):
                result = self.rehearse(*options)
                self.assertEqual(result["variant"], variant)
                self.assert_delivered(result, nodes)

    def test_late_bursts_and_overflows_do_not_stop_a_broadcast(self):
        result = self.rehearse("--fault", "late=0.01", "--fault", "overflows=5",
                               *sets({"protocol.a": 4000}))
        self.assert_delivered(result, 2)
        self.assertGreater(result["radio"]["late_bursts"], 0)
        self.assertGreater(result["radio"]["overflows"], 40)
        self.assertIn("node 1: warning: overflows", result["messages"])

    def test_a_scenario_for_hardware_is_moved_to_the_virtual_air(self):
        result = self.rehearse(*sets({
            "usrp.device": self.device(), "usrp.start_time": 5,
            "usrp.key_file": "absent.key", "usrp.calibration_file": "absent.toml",
            "usrp.time_source": "gpsdo", "usrp.rx_gain_db": 45,
            "usrp.lo_offset_hz": 2e6}))
        self.assert_delivered(result, 2)
        self.assertEqual(result["messages"], "")

    def test_it_needs_no_environment(self):
        if not os.access(pwd.getpwuid(os.geteuid()).pw_dir, os.W_OK):
            self.skipTest("GNU Radio needs an account with a home folder")
        run = subprocess.run([PROGRAM, "rehearse", self.scenario], env={},
                             capture_output=True, timeout=600)
        self.assertEqual(run.returncode, 0, run.stderr)

    def test_a_killed_relay_does_not_stop_the_others(self):
        rehearsal, radios = self.start_rehearsal(
            "--nodes", 3, "--budget", 1600, "--speed", 1, *sets({"protocol.a": 600}))
        (relay,) = [pid for pid in radios if "serial=2" in read_process(pid, "cmdline")]
        os.kill(relay, signal.SIGKILL)
        result = self.finish(rehearsal, status=1)
        self.assertEqual((result["informed"], result["halted"]), (2, 2))
        self.assertEqual(result["outcome"], "interrupted")
        self.assertEqual(result["radio"]["nodes_missing"], 1)
        self.assertIn("node 2 was ended by a signal", result["messages"])

    def test_nothing_is_left_however_it_is_ended(self):
        for ending in (signal.SIGINT, signal.SIGKILL):
            with self.subTest(ending):
                files = set(self.folder.iterdir())
                rehearsal, radios = self.start_rehearsal(*ENDLESS)
                address = f"/rehearsal-{rehearsal.pid}-"
                self.assertIn(address, Path("/proc/net/unix").read_text())
                rehearsal.send_signal(ending)
                result = self.finish(rehearsal, 1 if ending == signal.SIGINT else -ending)
                if ending == signal.SIGINT:
                    self.assertEqual(result["outcome"], "interrupted")
                    self.assertNotIn("nodes_missing", result["radio"])
                poll(lambda: not any(map(is_running, radios)))
                poll(lambda: address not in Path("/proc/net/unix").read_text())
                self.assertEqual(set(self.folder.iterdir()), files)

    def test_one_radios_fault_is_named_and_the_rest_finish(self):
        result = self.rehearse("--nodes", 3, "--fault", "2:master_clock_rate=8e6",
                               *sets({"protocol.a": 600}), status=3)
        self.assertIn("node 2: the device coerced the sample rate", result["messages"])
        self.assertEqual((result["informed"], result["halted"]), (2, 2))

    def test_a_jammer_whose_radio_fails_is_named_and_has_spent_nothing(self):
        result = self.rehearse("--budget", 100, "--fault", "jammer:master_clock_rate=8e6",
                               status=3)
        self.assertIn("jammer: the device coerced the sample rate", result["messages"])
        self.assertEqual(result["informed"], 2)
        self.assertEqual((result["jammer_cost"], result["radio"]["jammer_missing"]),
                         (0, 1))

    def test_what_cannot_work_is_refused(self):
        for cause, options in [("no fault", ("--fault", "lat=0.1")),
                               ("no fault", ("--fault", "late=0,air=other")),
                               ("neither a node", ("--fault", "7:late=0.1")),
                               ("at most 128", ("--nodes", 129)),
                               ("--max-slots", ("--algorithm", "flood")),
                               ("usrp.rx_gain_db", sets({"usrp.rx_gain_db": 99}))]:
            with self.subTest(options):
                self.assert_refused(cause, "rehearse", self.scenario, *options)


if __name__ == "__main__":
    gr_unittest.main()
