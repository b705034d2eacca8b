# SPDX-License-Identifier: GPL-3.0-or-later
"""Virtual radios that take their time from node 0's frames."""

import json
import signal

from gnuradio import epicast, gr_unittest
from virtual_air import EPOCH, FREQUENCY, MESSAGE, AirTest, sets

SCENARIO = f"""
network.nodes = 3
message.text = "{MESSAGE}"
protocol.algorithm = "confirmed"
radio.channels = 2
radio.sample_rate = 781250
channel.snr_db = 10
usrp.time_source = "network"
usrp.frequency_hz = {FREQUENCY}
usrp.silence_timeout_s = 120
"""
LATE_SERIAL = 3


class NetworkTime(AirTest):
    def setUp(self):
        super().setUp()
        self.scenario.write_text(SCENARIO)

    def start_radio(self, index, *options, serial=None, host_error_s=2):
        device = self.device(f"serial={index if serial is None else serial}",
                             f"host_error_s={host_error_s}")
        return self.start_node(index, "--start-time", EPOCH + 7, "--device", device,
                               *options)

    def next_result(self, process):
        line = process.stdout.readline()
        self.assertTrue(line, line or process.stderr.read())
        return json.loads(line)

    def test_nodes_and_jammer_lock_and_keep_the_slots_past_a_free_running_guard(self):
        # At 20 ppm they would leave the guard within seconds.
        results = self.results(
            "rehearse", self.scenario, "--budget", 1000, "--superframes", 2, "--sources",
            "1,0", *sets({"usrp.clock_ppm": 20, "usrp.frequency_hz": 433e6}))
        self.assertLess(results[0]["radio"]["time_lock_s"], 10)
        for result in results:
            self.assert_delivered(result, 3)
            self.assertEqual(result["jammer_cost"], 1000)
            self.assertNotIn("jammer_missing", result["radio"])
            self.assertGreater(result["radio"]["jammer_time_listens"], 0)
            # She covered every frame for 500 slots.
            self.assertGreater(min(node["informed_at"] or 999
                                   for node in result["per_node"]), 500)
            self.assertLess(result["radio"]["max_timing_error_us"], 5)
            self.assertEqual(result["radio"]["listens_lost"], 0)
        self.assertEqual([node["radio"]["time_sends"] for node in results[1]["per_node"]],
                         [16, 0, 0])
        self.assertAlmostEqual(results[1]["per_node"][2]["radio"]["time_listens"], 64,
                               delta=4)

    def test_the_same_oscillators_part_on_a_released_time_source(self):
        (result,) = self.results(
            "rehearse", self.scenario, "--time-source", "gpsdo", "--algorithm", "flood",
            "--max-slots", 3000, *sets({"channel.oscillator_ppm": 20,
                                        "usrp.frequency_hz": 433e6,
                                        "usrp.clock_source": "internal"}))
        self.assertGreater(result["radio"]["max_timing_error_us"], 100)

    def test_a_time_that_is_set_late_in_an_airs_life_is_the_true_one(self):
        # By slot 0 their oscillators have parted by more than the guard or the lookahead.
        options = sets({"network.nodes": 2, "channel.oscillator_ppm": 100,
                        "usrp.frequency_hz": 100e6, "radio.guard_us": 1200,
                        "protocol.lookahead": 1, "protocol.max_slots": 3000,
                        "usrp.start_time": EPOCH + 120})
        for source in ("host", "external"):
            self.start_air(*options, radios=2)
            nodes = [self.start_node(index, *options, "--time-source", source)
                     for index in (0, 1)]
            for node in nodes:
                self.assert_delivered(self.finish(node))
            self.stop_air()

    def test_a_node_that_may_have_lost_the_time_says_so_and_counts_no_silence(self):
        # So wary a node doubts after a second; and node 0 is soon gone.
        self.start_air(radios=2)
        options = ("--nodes", 2, "--algorithm", "multicast", "--set", "protocol.a=400",
                   "--set", "protocol.first_iteration=1", "--set", "usrp.wander_ppm=10")
        source = self.start_radio(0, *options, "--max-slots", 200)
        relay = self.start_radio(1, *options, "--set", "protocol.a=3000",
                                 "--max-slots", 12_100)
        self.finish(source, status=1)
        result = self.finish(relay, status=1)
        self.assertIn("has lost the time", result["messages"])
        self.assertEqual((result["informed"], result["halted"]), (1, 0))
        self.assertGreater(result["radio"]["listens_without_time"], 3000)
        # Its searches for a frame stay a small part of what it spends.
        self.assertLess(result["radio"]["time_listens"], 4000 + 12_100 / 8)

    def test_late_nodes_find_the_time_from_anyone_and_so_does_node_0(self):
        self.start_air(radios=2)
        options = ("--superframes", 0, "--sources", 1)
        reference, source = (self.start_radio(index, *options) for index in (0, 1))
        self.next_result(source)
        reference.kill()
        reference.wait()

        late = self.start_radio(2, *options)
        self.wait_for_message(late, "found the time from node 1")
        self.assertEqual(self.next_result(late)["informed"], 1)
        reference = self.start_radio(0, *options, host_error_s=1)
        for _ in range(3):
            last = self.next_result(reference)
            self.assert_delivered(last)
        while (result := self.next_result(late))["superframe"] < last["superframe"]:
            pass
        self.assertLess(result["radio"]["max_time_uncertainty_us"], 10)
        for process in (reference, source, late):
            process.send_signal(signal.SIGINT)
        self.assertLess(self.stop_air()["2"]["max_timing_error_us"], 20)

    def test_node_0s_frames_sent_again_late_or_under_another_key_do_no_harm(self):
        other_key = self.folder / "other.key"
        self.epicast("keygen", other_key)
        self.start_air("--nodes", 5, radios=5)
        options = ("--algorithm", "multicast", "--max-slots", 4000)
        nodes = [self.start_radio(index, *options, host_error_s=0) for index in range(3)]
        # Two more of node 0. The seed puts the clock of the one with the key behind.
        self.start_radio(0, *options, serial=LATE_SERIAL, host_error_s=0.5)
        self.start_radio(0, *options, "--key", other_key, serial=7 - LATE_SERIAL)
        results = [json.loads(node.communicate(timeout=600)[0]) for node in nodes]
        for result in results:
            self.assertEqual(result["informed"], 1)
        self.assertGreater(results[1]["radio"]["time_frames_refused"], 20)
        radios = self.stop_air()
        self.assertLess(max(radios[node]["max_timing_error_us"] for node in "12"), 5)

    def test_with_no_node_0_a_radio_sends_nothing_and_gives_up_aloud(self):
        self.start_air(radios=2)
        options = ("--set", "usrp.lock_timeout_s=0.5", "--budget", 100)
        node = self.start_radio(1, *options)
        jammer = self.start_jammer(*options, "--key", self.key, "--start-time", EPOCH + 7)
        for process in (node, jammer):
            result = self.finish(process, status=3)
            self.assertIn("no frame gave the network's time", result["messages"])
            self.assertEqual(result["outcome"], "interrupted")
        self.assertEqual({radio["bursts"] for radio in self.stop_air().values()}, {0})

    def test_a_jammer_who_never_finds_the_time_has_spent_nothing(self):
        # The seed puts her host 8 s ahead, which is too far to believe.
        results = self.results(
            "rehearse", self.scenario, "--nodes", 2, "--budget", 100, "--superframes", 2,
            "--set", "superframe.slots=1500", "--fault", "jammer:host_error_s=40")
        self.assertEqual(
            [(each["jammer_cost"], each["radio"]["jammer_bursts"],
              each["radio"]["jammer_missing"]) for each in results], [(0, 0, 1)] * 2)

    def test_what_cannot_keep_the_time_is_refused(self):
        self.assert_refused("needs the nodes' --key", "jam", self.scenario, "--budget", 1,
                            "--cabled-or-shielded", "--device", self.device())
        self.assert_refused("radio.frame_version 2", "rehearse", self.scenario,
                            "--set", "radio.frame_version=1")
        scenario = epicast.scenario({"usrp.start_time": 1}, self.scenario, "air")
        self.assertRaisesRegex(ValueError, "use the node block", epicast.hop_receiver,
                               scenario)


if __name__ == "__main__":
    gr_unittest.main()
