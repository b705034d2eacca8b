# SPDX-License-Identifier: GPL-3.0-or-later
"""What a first run on real radios meets, and what a node says about it."""

import json
import math
import re
import shlex
import signal

from gnuradio import gr_unittest
from program import SOURCE
from virtual_air import EPOCH, MESSAGE, AirTest, poll, sets


class Guide(AirTest):
    def test_its_jammer_blocks_the_message_until_her_budget_ends(self):
        """Only the devices differ from the page."""
        guide = (SOURCE / "docs/by-hand.md").read_text()
        self.scenario.write_text("".join(re.findall(r"```toml\n(.*?)```", guide, re.S)))
        self.key.unlink()
        (self.folder / "results").mkdir()
        lines = guide.replace("\\\n", "").splitlines()
        commands = [shlex.split(line)[1:] for line in lines
                    if line.startswith("epicast ")]
        serials = iter(["0", "1", "jammer"])
        devices = {name: self.device(f"serial={next(serials)}")
                   for name in dict.fromkeys(re.findall(r"serial=31B\w+", guide))}

        def start(name):
            return [self.start(*(devices.get(word, word) for word in command))
                    for command in commands if command[0] == name]

        self.start_air()
        for process in start("keygen") + start("calibrate"):
            self.assertEqual(process.wait(timeout=600), 0)
        self.stop_air()
        self.start_air(radios=3, epoch=1_800_000_000 - 3)
        for process in start("node") + start("jam"):
            errors = process.communicate(timeout=600)[1]
            self.assertEqual(process.returncode, 0, errors)
            self.assertNotIn("warning", errors)
        relay, jammer = (json.loads((self.folder / f"results/{name}.json").read_text())
                         for name in ("1", "jammer"))
        # A pair has one channel, so her budget is as many slots.
        self.assertEqual(jammer["jammer_cost"], 2000)
        self.assertGreater(relay["last_informed_slot"], 2000)
        self.assertEqual((self.folder / "heard.txt").read_text(), "Meet at dawn")


class Jammer(AirTest):
    def test_at_a_nodes_gain_she_blocks_nothing_and_says_so(self):
        # Each of 8 channels gets 1/160 of full scale, and a node sends 1/4.
        under_db = round(10 * math.log10(160 / 4))
        result = self.rehearse("--budget", 300,
                               *sets({"usrp.jammer_gain_db": 0, "radio.channels": 8}))
        self.assertLess(result["last_informed_slot"], 300)
        self.assertIn(f"{under_db} dB under a node", result["messages"])

    def test_a_gain_that_the_radio_lacks_is_reported_as_it_was_used(self):
        self.start_air(radios=1)
        report = self.finish(self.start_jammer("--budget", 5,
                                               *sets({"usrp.tx_gain_db": 85})))
        self.assertEqual(report["scenario"]["usrp.jammer_gain_db"], 89.75)
        self.assertIn("which this radio lacks", report["messages"])
        refused = self.finish(self.start_jammer("--budget", 5, "--tx-gain", 95), status=2)
        self.assertIn("0 to 89.75 dB", refused["messages"])

    def test_on_an_x3xx_she_catches_up_after_a_stall_and_counts_bursts(self):
        self.start_air(radios=1, pacing=("--patience", 100))
        report = self.finish(self.start_jammer("--budget=1k", "--start-time", EPOCH + 1,
                                               faults=["model=x3xx", "stall_s=0.1"]))
        radio = self.stop_air()["jammer"]
        late = report["jammer_cost"] - radio["bursts"]
        self.assertIn(report["late_bursts"], range(late // 2, late + 1))
        self.assertGreaterEqual(radio["late_bursts"], 2 * late)
        # With no gaps, only the 205 us between bursts would work off 0.1 s: 488 slots.
        self.assertLess(late, 488 / 2)


class Device(AirTest):
    def test_a_late_burst_on_an_x3xx_counts_once(self):
        self.start_air(radios=1, pacing=("--patience", 100))
        node = self.finish(self.start_node(0, "--start-time", EPOCH + 1,
                                           faults=["model=x3xx", "late=0.5"]))
        radio = self.stop_air()["0"]
        late = node["per_node"][0]["sends"] - radio["bursts"]
        # A burst of 3,520 samples is two packets or more. The last reports may be missed.
        self.assertGreaterEqual(radio["late_bursts"], 2 * late)
        self.assertIn(node["radio"]["late_bursts"], range(1, late + 1))

    def test_queues_are_deepened_unless_the_user_chooses(self):
        for faults, frames in ((), 256), (("num_recv_frames=32",), 32):
            self.start_air(radios=1)
            self.finish(self.start_node(0, faults=faults))
            self.assertEqual(self.stop_air()["0"]["receive_queue_samples"], frames * 2040)

    def test_an_lo_offset_that_cuts_channels_off_is_refused(self):
        wide = ("--nodes", 128, *sets({"radio.channels": 64}))
        self.start_air(*wide)
        node = self.finish(self.start_node(0, *wide, "--lo-offset", "5M"), status=2)
        self.assertIn("passes only 12.5 MHz each way", node["messages"])

    def test_an_lo_offset_inside_a_channel_is_warned_of(self):
        result = self.rehearse(*sets({"usrp.lo_offset_hz": "-195k"}))
        self.assertIn("leak into channel 0", result["messages"])

    def test_a_transmitter_may_take_120_us_to_switch_on_but_not_180(self):
        self.assert_delivered(self.rehearse("--fault", "switching_us=120"), 2)
        result = self.rehearse("--fault", "switching_us=180", status=1)
        self.assertEqual(result["informed"], 1)


class Diagnosis(AirTest):
    def test_a_floor_that_is_too_low_is_named_while_the_message_is_safe(self):
        self.start_air(radios=2)
        self.start_node(0)
        relay = self.start_node(1, "--save-message", "heard.txt", "--record", "band",
                                "--record-slots", "0:20",
                                *sets({"radio.noise_floor_db": self.floor - 3}))
        said = ""
        while "received the message" not in said or "never heard silence" not in said:
            said += relay.stderr.readline()
            self.assertIsNone(relay.poll(), said)
        self.assertEqual((self.folder / "heard.txt").read_text(), MESSAGE)
        poll((self.folder / "band.sigmf-meta").exists)
        relay.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(relay, status=1)["informed"], 1)

    def test_noise_without_frames_names_the_clocks(self):
        self.start_air(radios=2)
        self.start_node(0, faults=["host_error_s=0.003"])
        relay = self.finish(self.start_node(1), status=1)
        for cause in ("clocks", "guard", "carrier offset"):
            self.assertIn(cause, relay["messages"])
        self.assertNotIn("floor", relay["messages"])

    def test_only_silence_names_the_floor_and_the_gain(self):
        self.start_air(radios=1)
        relay = self.finish(self.start_node(1), status=1)
        self.assertIn("only silence", relay["messages"])
        self.assertIn("the floor and the gains", relay["messages"])
        self.assertNotIn("guard", relay["messages"])

    def test_the_scenarios_own_jammer_is_no_fault(self):
        self.assertEqual(self.rehearse("--budget", 1000)["messages"], "")


if __name__ == "__main__":
    gr_unittest.main()
