# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast plan`."""

from gnuradio import gr_unittest

from program import ProgramTest

PAPER = ("plan", "--profile", "paper", "--nodes", 16, "--set", "protocol.a=1")


class Plan(ProgramTest):
    def test_the_first_step_is_the_papers(self):
        plan = self.result(*PAPER)
        (step,) = plan["steps"]
        self.assertEqual((step["rounds"], step["width"], step["p"]),
                         (6 * 4**6 * 4**2, 8, 2**-6))
        self.assertEqual(plan["expected"]["slots"], 393216)
        self.assertAlmostEqual(plan["expected"]["seconds"],
                               393216 * plan["radio"]["slot_seconds"])
        text = self.epicast(*PAPER).stdout
        for words in ("iteration 6", "393,216 slots", "slot length", "Channel plan"):
            self.assertIn(words, text)

    def test_a_long_plan_shows_its_first_and_last_steps(self):
        plan = self.result("plan", "--algorithm", "adv", "--steps", 5)
        self.assertEqual([step["index"] for step in plan["steps"][:3]], [0, 1, 2])
        self.assertEqual(len(plan["steps"]), 5)
        self.assertEqual(plan["steps"][-1]["end"], plan["expected"]["slots"])

    def test_two_clocks_leave_the_guard_at_twice_their_error(self):
        arguments = (*PAPER, "--level", "air", "--ppm", 10)
        radio = self.result(*arguments)["radio"]
        self.assertAlmostEqual(radio["seconds_inside_guard"] * 20e-6,
                               radio["guard_seconds"])
        self.assertIn("can leave the guard", self.epicast(*arguments).stderr)
        locked = self.epicast(*arguments, "--set", "usrp.clock_source=external")
        self.assertNotIn("can leave the guard", locked.stderr)

    def test_it_says_when_the_radio_would_limit_the_channels(self):
        self.assertIn("--level loopback", self.epicast("plan", "--nodes", 64).stderr)
        limited = self.result("plan", "--nodes", 64, "--level", "loopback")
        self.assertEqual(limited["variant"], "MultiCast(C)")
        self.assertIsNone(self.result("plan", "--nodes", 10000)["radio"])

    def test_channels_must_fit_the_band(self):
        self.assert_refused("fit", "plan", "--channels", 64,
                            "--set", "radio.sample_rate=3125000")


if __name__ == "__main__":
    gr_unittest.main()
