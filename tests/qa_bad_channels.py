# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole broadcasts where the radio is at its worst."""

from gnuradio import gr_unittest
from program import SOURCE, ProgramTest

ROUGH = SOURCE / "examples/scenarios/rough_channel.toml"


class BadChannels(ProgramTest):
    def test_no_node_halts_under_a_jammer_of_any_power(self):
        # A pair's first iteration has 384 slots, so a deaf node would halt within these.
        jammed_slots = 500
        for waveform in ("noise", "tone", "chirp", "pulse"):
            for over_noise_db in (0, 10, 20, 30, 40):
                with self.subTest(waveform, over_noise_db=over_noise_db):
                    result = self.result(
                        "loopback", "--nodes", 2, "--budget", jammed_slots,
                        "--max-slots", jammed_slots,
                        "--set", f"jammer.waveform={waveform}",
                        "--set", f"jammer.power_db={over_noise_db - 20}", status=1)
                    self.assertEqual(result["halted"], 0)
                    self.assertEqual(result["radio"]["jamming_missed"], 0)

    def test_every_variant_succeeds_with_every_impairment(self):
        for variant, options in {
            "MultiCastCore": ("--algorithm", "core", "--nodes", 4),
            "MultiCast": ("--algorithm", "multicast", "--nodes", 4),
            "MultiCast(C)": ("--algorithm", "multicast", "--nodes", 4, "--channels", 1),
            "MultiCastAdv(C)": ("--algorithm", "adv", "--nodes", 2, "--channels", 2),
        }.items():
            with self.subTest(variant):
                result = self.result("loopback", ROUGH, "--budget", 300, *options)
                self.assertEqual(
                    (result["variant"],
                     result["outcome"]),
                    (variant, "success"))

    def test_adv_succeeds_there_with_all_the_channels_that_it_wants(self):
        result = self.result("loopback", ROUGH, "--budget", 200, "--algorithm", "adv",
                             "--nodes", 2, "--channels", 32, "--set", "protocol.b=10",
                             "--set", "radio.channels=32")
        # Epochs 1 to 6 have no more than 32 channels, and last 2 b i 2^(0.48 (i - j))
        # slots a phase.
        unlimited = sum(20 * i * 2 ** (0.48 * (i - j))
                        for i in range(1, 7) for j in range(i))
        self.assertEqual(result["outcome"], "success")
        self.assertLess(result["slots"], unlimited + 42)

    def test_a_weak_signal_shows_as_lost_frames(self):
        result = self.result("loopback", "--nodes", 2, "--set", "channel.snr_db=0",
                             "--max-slots", 300, status=1)
        noise, frames = (sum(node[heard] for node in result["per_node"])
                         for heard in ("noise", "messages"))
        self.assertEqual(result["radio"]["frames_lost"], noise)
        # At 0 dB most frames are beyond the code.
        self.assertGreater(noise, 3 * frames)

    def test_a_much_stronger_sender_shows_as_captures(self):
        gains = "0, 0, 0,  0, 0, -20,  0, -20, 0"
        result = self.result("loopback", "--nodes", 3, "--set", "channel.snr_db=35",
                             "--set", f"channel.link_gains_db={gains}")
        self.assertGreater(result["radio"]["captures"], 0)

    def test_false_alarms_are_counted_at_their_configured_rate(self):
        result = self.result("loopback", "--nodes", 2,
                             "--set", "radio.false_alarm_rate=0.1", "--budget", 400)
        alarms = result["radio"]["false_alarms"]
        empty = alarms + sum(node["silence"] for node in result["per_node"])
        self.assertLess(abs(alarms - 0.1 * empty), 4 * (0.09 * empty) ** 0.5)


if __name__ == "__main__":
    gr_unittest.main()
