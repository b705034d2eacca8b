# SPDX-License-Identifier: GPL-3.0-or-later
"""What has gone wrong for other users of GNU Radio and UHD, one test for each report."""

import re
import signal
import subprocess

from gnuradio import gr_unittest
from virtual_air import START, AirTest, read_process, sets


class qa_usrp_pitfalls(AirTest):
    def broadcast(self, *options, faults=()):
        """The results of the source and a relay, and what the air saw each radio do."""
        self.start_air(*options, radios=2)
        nodes = [self.start_node(index, *options, faults=faults) for index in (0, 1)]
        results = [self.finish(node) for node in nodes]
        for result in results:
            self.assert_delivered(result)
            result.update(result["per_node"][0])
        return (*results, self.stop_air())

    def peak_memory(self, slots):
        self.start_air(radios=1)
        node = self.start_node(0, *sets({"protocol.a": slots}))
        peak = 0
        while True:
            found = re.search(r"VmHWM:\s*(\d+)", read_process(node.pid, "status"))
            peak = int(found[1]) * 1024 if found else peak
            try:
                node.wait(timeout=0.02)
            except subprocess.TimeoutExpired:
                continue
            self.assert_delivered(self.finish(node))
            self.stop_air()
            return peak

    def test_a_bursts_tail_is_not_held_back(self):
        """gnuradio#1976, gr-ieee802-15-4#28. A frame short of its tail would be noise."""
        _, relay, radios = self.broadcast()
        self.assertGreater(relay["messages"], 0)
        self.assertEqual((relay["noise"], radios["0"]["underflows"]), (0, 0))

    def test_the_first_bursts_are_not_spoiled(self):
        """gnuradio#1944."""
        source, _, radios = self.broadcast()
        self.assertEqual(radios["0"]["bursts"], source["sends"])
        self.assertEqual(radios["0"]["late_bursts"], 0)

    def test_a_burst_may_be_longer_than_the_stream_buffer(self):
        """gnuradio#3541. These bursts have 35,000 samples, and a default buffer 8,192."""
        source, _, radios = self.broadcast(*sets({
            "radio.payload_bytes": 256, "radio.channels": 8, "protocol.a": 250}))
        self.assertEqual(radios["0"]["bursts"], source["sends"])

    def test_burst_times_fall_on_samples_at_unix_times(self):
        """uhd#592."""
        _, _, radios = self.broadcast()
        self.assertGreater(radios["0"]["bursts"], 0)
        self.assertEqual(radios["0"]["off_grid_bursts"], 0)

    def test_bursts_that_are_late_despite_their_lead_are_reported(self):
        """uhd#102. The reports of the last moments may come after the node has ended."""
        self.start_air(radios=1, pacing=("--patience", 100))
        node = self.start_node(0, "--start-time", START - 2, faults=["late=0.5"])
        source = self.finish(node)
        radio = self.stop_air()["0"]
        self.assertEqual(radio["bursts"] + radio["late_bursts"],
                         source["per_node"][0]["sends"])
        self.assertIn(source["radio"]["late_bursts"], range(1, radio["late_bursts"] + 1))
        self.assertIn("Raise protocol.lookahead", source["messages"])

    def test_nothing_waits_for_decades(self):
        """gnuradio#3668. The device's time starts at zero in every one of these tests."""
        self.start_air(pacing=())
        decades_ahead = self.node_command(0, "--start-time", 2 * START)
        self.assert_refused("longest wait", *decades_ahead)
        node = self.start_node(0, "--start-time", START + 3600)
        self.wait_for_message(node, "slot 0 begins in")
        node.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(node, status=1)["outcome"], "interrupted")

    def test_the_slot_grid_is_regained_after_each_overflow(self):
        """borealis#33. Off the grid, frames would be heard as noise."""
        _, relay, radios = self.broadcast(*sets({"protocol.a": 1200}),
                                          faults=["overflows=10"])
        self.assertIn(relay["radio"]["overflows"],
                      range(10, radios["1"]["overflows"] + 1))
        self.assertGreater(relay["radio"]["listens_lost"], 0)
        self.assertEqual(relay["noise"], relay["radio"]["listens_lost"])
        self.assertGreater(relay["messages"], 20)

    def test_a_coerced_rate_is_a_fault(self):
        """gr-ieee802-11#27. The second rate is off by less than gr-uhd would mention."""
        self.start_air()
        for clock, rate in [("2e6", "2000000"), ("100.032e6", "1563000")]:
            node = self.start_node(0, faults=[f"master_clock_rate={clock}"])
            messages = self.finish(node, status=3)["messages"]
            self.assertIn(f"from 1562500 to {rate} S/s", messages)

    def test_a_radio_does_not_hear_itself(self):
        """gr-ieee802-11#108."""
        self.start_air(*sets({"channel.leak_db": 40}), radios=1)
        (alone,) = self.finish(self.start_node(0))["per_node"]
        self.assertGreater(alone["sends"], 0)
        self.assertEqual(alone["silence"], alone["listens"])

    def test_dc_offset_and_settling_are_not_taken_for_noise(self):
        """uhd#892, scos-sensor#120. A node that joins late listens as soon as it can."""
        self.start_air(*sets({"channel.dc_offset_db": 25}), radios=1)
        (alone,) = self.finish(self.start_node(0, "--start-time", START - 4))["per_node"]
        self.assertGreater(alone["listens"], 50)
        self.assertEqual(alone["silence"], alone["listens"])

    def test_queues_do_not_grow_and_the_flowgraph_ends(self):
        """gnuradio#1772, #966. Keeping each listened slot would take 20 MB more."""
        self.assertLess(self.peak_memory(10_000), self.peak_memory(1000) + 4e6)


if __name__ == "__main__":
    gr_unittest.main()
