# SPDX-License-Identifier: GPL-3.0-or-later
"""Options as people type them: units, the paper's names, and near misses."""

from gnuradio import gr_unittest
from program import ProgramTest


class Typing(ProgramTest):
    def value(self, key, text):
        plan = self.result("plan", "--level", "air", f"--set={key}={text}")
        return plan["scenario"][key]

    def test_units_mean_what_radio_engineers_mean(self):
        for key, text, value in (
                ("usrp.frequency_hz", "2.45G", 2.45e9),
                ("usrp.frequency_hz", "915MHz", 915e6),
                ("usrp.frequency_hz", "433,92 mhz", 433.92e6),
                ("radio.sample_rate", "6.25 MS/s", 6_250_000),
                ("jammer.budget", "10k", 10_000), ("radio.guard_us", "1ms", 1000),
                ("usrp.lock_timeout_s", "500m", 0.5), ("usrp.rx_gain_db", "20 dB", 20)):
            self.assertEqual(self.value(key, text), value, text)
        for key, text in (("usrp.frequency_hz", "915m"), ("jammer.budget", "10kHz"),
                          ("jammer.budget", "1,500k"), ("usrp.rx_gain_db", "1k")):
            self.assert_refused(key, "plan", f"--set={key}={text}")

    def test_a_results_variant_names_its_algorithm(self):
        for variant in ("MultiCastCore", "MultiCast", "MultiCastAdv", "MultiCast(C)",
                        "MultiCastAdv(C)"):
            limit = ("--channels", 2) if "(C)" in variant else ()
            plan = self.result("plan", "--algorithm", variant, *limit)
            self.assertEqual(plan["variant"], variant)
        self.assert_refused("--channels", "sim", "--algorithm", "MultiCast(C)")
        (self.folder / "s.toml").write_text('protocol.algorithm = "MultiCastAdv(C)"')
        self.assert_refused("--channels", "sim", "s.toml")
        self.assertEqual(self.result("plan", "s.toml", "--algorithm", "core")["variant"],
                         "MultiCastCore")

    def test_a_key_that_the_level_ignores_is_warned_of(self):
        for command, key, warns in (("sim", "channel.snr_db=-20", True),
                                    ("loopback", "usrp.rx_gain_db=3", True),
                                    ("loopback", "channel.snr_db=15", False),
                                    ("plan", "radio.guard_us=500", False)):
            said = self.epicast(command, "--nodes", 2, "--set", key).stderr
            self.assertEqual(f"ignores {key.split('=')[0]}" in said, warns, said)

    def test_keys_takes_a_section_or_a_word(self):
        def listed(word):
            lines = self.epicast("keys", word).stdout.splitlines()
            return [line.split()[0] for line in lines if not line.startswith(" ")]

        self.assertIn("jammer.budget", listed("jammer"))
        self.assertTrue(all(key.startswith("jammer.") for key in listed("jammer")))
        self.assertEqual(listed("rx-gain"), ["usrp.rx_gain_db"])
        self.assert_refused("did you mean jammer.budget", "keys", "bugdet")

    def test_a_longer_or_shorter_word_gets_a_hint(self):
        self.assert_refused("did you mean sim?", "simulate")
        self.assert_refused("did you mean calibrate?", "cal")
        self.assert_refused("did you mean --frequency?", "node", "--freq", "1G")


if __name__ == "__main__":
    gr_unittest.main()
