# SPDX-License-Identifier: GPL-3.0-or-later
"""radio.use_channels, which maps the protocol's channels onto the band."""

import json

import numpy as np
from gnuradio import gr_unittest
from virtual_air import EPOCH, AirTest, sets

SPUR = ("--nodes", 2, "--jammer", "fixed", "--budget", "1e6", "--max-slots", 2000,
        *sets({"jammer.channels": 0}))
SYMBOL_RATE = 195_312.5


def using(channels):
    return sets({"radio.use_channels": channels})


class UseChannels(AirTest):
    def test_it_avoids_a_spur(self):
        self.assertEqual(self.result("loopback", *SPUR, status=1)["halted"], 0)
        quiet = self.result("loopback", "--nodes", 2)
        self.assertEqual(self.result("loopback", *SPUR, *using(5))["per_node"],
                         quiet["per_node"])

    def test_a_jammer_of_the_channels_in_use_follows_them(self):
        run = ("--nodes", 8, "--jammer", "sweep", "--budget", 900)
        sampled = self.result("loopback", *run, *using([6, 1, 3]))
        self.assertEqual(sampled["variant"], "MultiCast(C)")
        simulated = self.result("sim", *run, "--channels", 3, "--per-node")
        self.assertEqual(sampled["per_node"], simulated["per_node"])

    def test_bursts_lie_on_the_listed_channels_and_replay(self):
        self.epicast("loopback", "--nodes", 4, *using([6, 1]), "--record", "run",
                     "--record-slots", "0:60")
        samples = np.fromfile(self.folder / "run.sigmf-data", np.complex64)
        power = abs(np.fft.fft(samples)) ** 2
        rates = np.fft.fftfreq(len(samples), 1 / 16)
        centres = (-5.5, -4, -2.5, -1, 1, 2.5, 4, 5.5)
        levels = np.array([power[abs(rates - centre) < 0.3].mean() for centre in centres])
        self.assertEqual(list(np.flatnonzero(levels > 3 * levels.min())), [1, 6])
        notes = json.loads((self.folder / "run.sigmf-meta").read_text())["annotations"]
        for note in notes:
            middle = (note["core:freq_lower_edge"] + note["core:freq_upper_edge"]) / 2
            self.assertAlmostEqual(middle / SYMBOL_RATE, (4, -4)[note["epicast:channel"]])
        heard = self.results("replay", "run")
        self.assertEqual({row["channel"] for row in heard}, {0, 1})

    def test_a_jammers_file_counts_the_bands_channels_both_ways(self):
        network = ("--nodes", 4, *using([6, 1]))
        jammer = ("--jammer", "random", "--budget", 500)
        self.epicast("schedule", *network, *jammer, "--level=loopback", "--out=cells")
        rows = (self.folder / "cells").read_text().split()[1:]
        self.assertEqual({row.split(",")[1] for row in rows}, {"1", "6"})
        played = self.result("loopback", *network, *sets({"jammer.file": "cells"}))
        self.assertEqual(played["per_node"],
                         self.result("loopback", *network, *jammer)["per_node"])

    def test_floors_are_listed_by_the_bands_channels(self):
        floors = sets({"radio.noise_floor_db": [-90] * 7 + [-70]})
        result = self.result("loopback", "--nodes", 2, *floors, *using(7))
        self.assertEqual(result["radio"]["false_alarms"], 0)

    def test_lists_that_cannot_work_are_refused(self):
        for cause, options in (("twice", using([1, 1])), ("channel numbers", using(1.5)),
                               ("lists only 2", ("--channels", 3, *using([0, 1]))),
                               ("radio.channels = 4",
                                (*using(4), *sets({"radio.channels": 4})))):
            self.assert_refused(cause, "loopback", *options)

    def test_calibrate_suggests_a_list_that_a_run_accepts(self):
        self.start_air(radios=2)
        self.start_jammer("--budget", "1e9", "--start-time", EPOCH)
        device = self.device("serial=1")
        run = self.epicast("calibrate", self.scenario, "--device", device)
        suggestion = "radio.use_channels = [1]"
        self.assertIn(suggestion, run.stdout)
        with self.scenario.open("a") as scenario:
            scenario.write(f"{suggestion}\nusrp.calibration_file = 'calibration.toml'")
        self.assertEqual(self.result("plan", self.scenario)["warnings"], [])
        self.assert_delivered(self.rehearse(), 2)


if __name__ == "__main__":
    gr_unittest.main()
