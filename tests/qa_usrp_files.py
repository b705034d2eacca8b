# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast keygen` and `epicast calibrate`, and the files that they write."""

import tomllib

from gnuradio import gr_unittest
from program import SOURCE
from virtual_air import EPOCH, AirTest, sets

CALIBRATION = SOURCE / "tests" / "fixtures" / "calibration_v1.toml"


class qa_usrp_files(AirTest):
    def calibrate(self, *options):
        run = self.epicast("calibrate", self.scenario, *options,
                           "--device", self.device("serial=1"))
        return tomllib.loads((self.folder / "calibration.toml").read_text()), run.stderr

    def plan_with(self, calibration, *options):
        return ["plan", self.scenario, *options,
                *sets({"usrp.calibration_file": calibration})]

    def test_a_key_is_private_fresh_and_never_shown(self):
        keys = set()
        for options in [(), ("--force",)]:
            run = self.epicast("keygen", "new.key", *options)
            path = self.folder / "new.key"
            self.assertEqual(path.stat().st_mode & 0o777, 0o600)
            key = tomllib.loads(path.read_text())["key"]
            self.assertEqual(len(bytes.fromhex(key)), 32)
            self.assertNotIn(key[:8], run.stdout + run.stderr)
            keys.add(key)
            path.chmod(0o644)
        self.assertEqual(len(keys), 2)

    def test_a_key_is_not_replaced_by_accident(self):
        before = self.key.read_text()
        self.assert_refused("--force", "keygen", self.key)
        self.assertEqual(self.key.read_text(), before)

    def test_the_floor_is_measured_at_the_gain_in_use(self):
        self.start_air(*sets({"channel.dc_offset_db": 25}))
        # So few slots that the unsettled samples, if kept, would outnumber them.
        stored, messages = self.calibrate("--rx-gain", 36, "--slots", 40)
        self.assertFloatTuplesAlmostEqual2(stored["noise_floor_db"], [self.floor + 6] * 2,
                                           abs_eps=0.2, rel_eps=0)
        self.assertEqual((stored["rx_gain_db"], stored["frequency_hz"]), (36, 2.45e9))
        self.assertTrue(stored["quiet"])
        self.assertNotIn("not quiet", messages)
        self.assertEqual(self.stop_air()["1"]["bursts"], 0)

    def test_a_calibrated_node_tells_silence_from_frames(self):
        self.start_air()
        self.calibrate("--rx-gain", 40)
        self.stop_air()
        self.start_air(radios=2)
        self.start_node(0)
        relay = self.finish(self.start_node(1, "--rx-gain", 40, "--calibration",
                                            "calibration.toml"))
        self.assert_delivered(relay)
        self.assertEqual(relay["per_node"][0]["noise"], 0)

    def test_a_band_that_is_not_quiet_is_reported_then_and_later(self):
        self.start_air(radios=2)
        self.start_jammer("--budget", "1e9", "--start-time", EPOCH)
        stored, messages = self.calibrate()
        self.assertIn("not quiet (busy channels: 0)", messages)
        self.assertFalse(stored["quiet"])
        plan = self.epicast(*self.plan_with("calibration.toml"))
        self.assertIn("not quiet", plan.stdout + plan.stderr)

    def test_a_silent_device_leaves_the_old_calibration(self):
        self.start_air()
        (self.folder / "calibration.toml").write_text("old")
        run = self.epicast("calibrate", self.scenario,
                           "--device", self.device("silent_after_s=0"),
                           *sets({"usrp.silence_timeout_s": 0.1}), status=3)
        self.assertIn("gone silent", run.stderr)
        self.assertEqual((self.folder / "calibration.toml").read_text(), "old")

    def test_a_stored_calibration_opens_however_it_was_saved(self):
        text = CALIBRATION.read_text()
        for data in [text.encode(), text.replace("\n", "\r\n").encode("utf-16")]:
            (self.folder / "copy.toml").write_bytes(data)
            scenario = self.result(*self.plan_with("copy.toml"))["scenario"]
            self.assertEqual(scenario["radio.noise_floor_db"], [-70.25, -69.75])

    def test_a_calibration_for_other_settings_is_refused(self):
        for key, value in {"usrp.rx_gain_db": 31, "usrp.frequency_hz": 2.4e9,
                           "usrp.rx_antenna": "TX/RX", "radio.channels": 4,
                           "radio.noise_floor_db": -60}.items():
            with self.subTest(key):
                command = self.plan_with(CALIBRATION, *sets({key: value}))
                self.assert_refused(key, *command)

    def test_a_damaged_calibration_is_refused(self):
        for cause, old, new in [("format 1", "format = 1", "format = 2"),
                                ("no rx_gain_db", "rx_gain_db", "gain"),
                                ("each channel", "-70.25, ", ""),
                                ("noise_floor_db", "-70.25", "nan")]:
            with self.subTest(cause):
                damaged = CALIBRATION.read_text().replace(old, new)
                (self.folder / "bad.toml").write_text(damaged)
                self.assert_refused(cause, *self.plan_with("bad.toml"))


if __name__ == "__main__":
    gr_unittest.main()
