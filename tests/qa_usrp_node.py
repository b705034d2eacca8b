# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast node` and `epicast jam`, each as a process on a virtual USRP."""

import json
import signal

from gnuradio import gr_unittest
from virtual_air import (
    EPOCH, KEY, MESSAGE, RATE, START, AirTest, is_streaming, poll, sets)

STEP_SLOTS = 400 + 32


class qa_usrp_node(AirTest):
    def assert_fault(self, cause, *options, faults=(), status=3):
        result = self.finish(self.start_node(0, *options, faults=faults), status)
        self.assertIn(cause, result["messages"])
        return result

    def test_each_node_writes_its_own_result_and_no_secret(self):
        self.start_air(radios=2)
        source = self.start_node(0)
        relay = self.finish(self.start_node(
            1, "--message", "", "--out", "1.json", "--save-message", "heard.txt",
            "--record", "band", "--record-slots", "0:300"))
        self.assert_delivered(relay)
        self.assert_delivered(self.finish(source))
        self.assertEqual((self.folder / "heard.txt").read_text(), MESSAGE)
        self.assertNotIn(KEY.read_text().split('"')[1][:16], json.dumps(relay))
        del relay["messages"]
        self.assertEqual(json.loads((self.folder / "1.json").read_text()), relay)
        self.assertEqual(relay["node"], 1)
        recorded = (self.folder / "band.sigmf-data").stat().st_size
        self.assertEqual(recorded, round(300 * relay["slot_seconds"] * RATE) * 8)
        self.assert_replay_hears_what_the_node_did("band")

    def assert_replay_hears_what_the_node_did(self, name):
        meta = json.loads((self.folder / f"{name}.sigmf-meta").read_text())
        heard = {note["epicast:slot"] for note in meta["annotations"]
                 if note["core:label"] == "heard_message"}
        moved = self.key.rename(self.folder / "moved.key")
        replayed = {row["slot"] for row in self.results("replay", name, "--key", moved)}
        self.assertTrue(heard)
        self.assertLessEqual(heard, replayed)

    def test_hops_do_not_follow_from_the_seed(self):
        counts = set()
        for _ in range(3):
            self.start_air(radios=1)
            (node,) = self.finish(self.start_node(0))["per_node"]
            counts.add((node["sends"], node["listens"]))
            self.stop_air()
        self.assertGreater(len(counts), 1)

    def test_the_three_time_sources_agree_after_a_wait(self):
        self.start_air("--nodes", 3, radios=3)
        nodes = [self.start_node(index, "--nodes", 3, "--time-source", source,
                                 "--start-time", EPOCH + 9, *sets({"protocol.a": 600}))
                 for index, source in enumerate(["host", "external", "gpsdo"])]
        for node in nodes:
            self.assert_delivered(self.finish(node))

    def test_a_late_node_joins_and_does_not_halt_on_a_partial_count(self):
        self.start_air(radios=2)
        soon = ("--start-time", EPOCH + 1, *sets({"protocol.a": 800}))
        source = self.start_node(0, *soon)
        # Taking the time from GPS lasts until 1.2 s past the epoch.
        relay = self.finish(self.start_node(1, *soon, "--time-source", "gpsdo"))
        self.assert_delivered(relay)
        self.assertIn("joining a run", relay["messages"])
        self.assertGreater(relay["radio"]["slots_before_joining"], 0)
        self.assertEqual(relay["slots"], 2 * self.finish(source)["slots"])

    def test_a_run_that_outlasts_its_guard_says_so(self):
        self.start_air(radios=1)
        source = self.finish(self.start_node(0, *sets({"usrp.clock_ppm": 500})))
        self.assertIn("may have drifted", source["messages"])

    def test_a_node_with_another_key_hears_only_noise(self):
        self.start_air(radios=2)
        self.epicast("keygen", "other.key")
        self.start_node(0)
        relay = self.finish(self.start_node(1, "--key", "other.key"), status=1)
        self.assertEqual(relay["outcome"], "uninformed_halt")
        self.assertGreater(relay["per_node"][0]["noise"], 0)
        self.assertIn("share the key", relay["messages"])

    def test_a_stalled_host_overflows_and_holds_nobody_up(self):
        for pacing in [("--strict",), ("--patience", 0.2)]:
            with self.subTest(pacing):
                self.start_air(radios=1, pacing=pacing)
                soon = ("--start-time", EPOCH + 1)
                stalled = self.start_node(0, *soon, *sets({"protocol.a": 1e6}))
                poll(lambda: is_streaming(stalled.pid))
                stalled.send_signal(signal.SIGSTOP)
                other = self.start_node(1, *soon, *sets({"protocol.a": 200}))
                result = json.loads(other.communicate(timeout=600)[0])
                self.assertEqual(result["halted"], 1)
                self.assertGreater(self.stop_air()["0"]["overflows"], 0)

    def test_the_jammer_stops_at_her_budget(self):
        self.start_air(radios=1)
        report = self.finish(self.start_jammer("--nodes", 4, "--budget", 301))
        self.assertEqual((report["outcome"], report["jammer_cost"]), ("success", 301))
        radio = self.stop_air()["jammer"]
        self.assertEqual((radio["bursts"], radio["late_bursts"]), (151, 0))
        self.assertEqual(radio["clipped_samples"], 0)

    def test_nothing_is_opened_until_the_user_has_said_enough(self):
        # With no air, a command that got as far as UHD would end in status 3.
        # The device is always named; lib/usrp tests that check without UHD.
        device = f"--device={self.device()}"
        needs = ["--frequency=2.45e9", f"--start-time={START}"]
        for command, options in {
            "node": [*needs, "--index=0", f"--key={self.key}",
                     "--set=radio.noise_floor_db=-70"],
            "jam": [*needs, "--budget=10", "--cabled-or-shielded"],
        }.items():
            for option in options:
                with self.subTest(command=command, without=option):
                    name = option.split("=")[0]
                    cause = {"--key": "key", "--set": "calibrat"}.get(name, name)
                    self.assert_refused(cause, command, device, *set(options) - {option})
            missing = self.epicast(command, device, *options, status=3)
            self.assertIn("no device answers", missing.stderr)

    def test_a_device_that_is_not_fit_is_named(self):
        self.start_air()
        hurry = sets({"usrp.lock_timeout_s": 0.1})
        for cause, fault, options in [
                ("reference clock did not lock", "lacks=reference",
                 ("--clock-source", "external", *hurry)),
                ("GPSDO did not lock", "lacks=gps", ("--time-source", "gpsdo", *hurry)),
                ("oscillator did not lock", "lacks=lo", hurry),
                ("only internal, external", "lacks=gpsdo", ("--time-source", "gpsdo")),
                ("no PPS", "lacks=pps", ("--time-source", "external"))]:
            with self.subTest(fault):
                self.assert_fault(cause, *options, faults=[fault])

    def test_a_setting_that_the_device_would_coerce_is_refused(self):
        self.start_air()
        for cause, *options in [("cannot tune", "--frequency", 9e9),
                                ("0 to 89.75 dB", "--tx-gain", 95),
                                ("the device has TX/RX", "--tx-antenna", "RX2")]:
            with self.subTest(cause):
                self.assert_fault(cause, *options, status=2)

    def test_a_start_too_far_in_the_past_is_refused(self):
        self.start_air(radios=1)
        self.assert_fault("too long to join", "--start-time", EPOCH - 601, status=2)
        self.assert_fault("protocol.max_slots", "--start-time", EPOCH - 10,
                          "--max-slots", 99, status=2)
        self.assertEqual(self.stop_air()["0"]["bursts"], 0)

    def test_a_device_that_goes_silent_ends_the_run_with_the_result_so_far(self):
        self.start_air(radios=1)
        result = self.assert_fault("gone silent", *sets({"usrp.silence_timeout_s": 2}),
                                   faults=["silent_after_s=0.9"])
        self.assertEqual(result["outcome"], "interrupted")
        self.assertLess(result["slots"], STEP_SLOTS)

    def test_a_device_that_is_unplugged_ends_the_run(self):
        self.start_air(radios=1, pacing=())
        node = self.start_node(0, "--start-time", EPOCH + 1,
                               *sets({"usrp.silence_timeout_s": 2, "protocol.a": 1e6}))
        poll(lambda: is_streaming(node.pid))
        self.air.kill()
        result = self.finish(node, status=3)
        self.assertIn("lost contact with the device", result["messages"])
        self.assertEqual(result["outcome"], "interrupted")

    def test_two_hosts_cannot_open_one_radio(self):
        self.start_air(radios=2)
        self.wait_for_message(self.start_node(0), "slot 0 begins")
        self.assert_fault("in use")


if __name__ == "__main__":
    gr_unittest.main()
