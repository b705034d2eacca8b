# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast loopback` against the slot simulator, and as users run it."""

import hashlib
import json
import random
import signal

from gnuradio import gr_unittest
from program import SOURCE, ProgramTest

AGREED = ("outcome", "slots", "informed", "halted", "last_informed_slot", "max_node_cost",
          "mean_node_cost", "jammer_cost", "per_node")
SMALL_ADV = ("--algorithm", "adv", "--nodes", 2, "--set", "protocol.b=10")
VARIANTS = {
    "MultiCastCore": ("--algorithm", "core", "--nodes", 3),
    "MultiCast": ("--algorithm", "multicast", "--nodes", 3),
    "MultiCast(C)": ("--algorithm", "multicast", "--nodes", 4, "--channels", 1),
    "MultiCastAdv(C)": (*SMALL_ADV, "--channels", 2),
}


class SameAsSim(ProgramTest):
    def assert_agree(self, variant, options, band=()):
        for budget, lookahead in ((0, 0), (0, 3), (200, 0), (200, 3)):
            with self.subTest(budget=budget, lookahead=lookahead):
                run = (*options, "--jammer", "uniform" if budget else "none", "--budget",
                       budget, "--set", f"protocol.lookahead={lookahead}")
                slots = self.result("sim", *run, "--per-node")
                sampled = self.result("loopback", *run, *band)
                self.assertEqual(slots["variant"], variant)
                for field in AGREED:
                    self.assertEqual(sampled[field], slots[field], field)
                self.assertEqual(set(sampled["radio"].values()), {0})

    def test_variants_that_fit_the_default_band(self):
        for variant, options in VARIANTS.items():
            with self.subTest(variant):
                self.assert_agree(variant, options)

    def test_adv_with_all_the_channels_that_it_wants(self):
        self.assert_agree("MultiCastAdv", SMALL_ADV, band=("--channels", 32))

    def test_flood_ends_when_all_are_informed(self):
        run = ("--algorithm", "flood", "--nodes", 6, "--budget", 60)
        slots = self.result("sim", *run, "--per-node")
        sampled = self.result("loopback", *run)
        self.assertEqual([sampled[f] for f in AGREED], [slots[f] for f in AGREED])

    def test_the_trace_holds_the_same_events(self):
        def events(command):
            self.epicast(command, "--nodes", 3, "--budget", 100, "--trace", command)
            return sorted((self.folder / command).read_text().splitlines()[1:-1])

        self.assertEqual(events("loopback"), events("sim"))


class AsUsersRunIt(ProgramTest):
    def assert_delivered(self, message, *options):
        result = self.result("loopback", "--nodes", 3, "--budget", 100, *options)
        self.assertEqual(
            result["delivered_sha256"],
            [hashlib.sha256(message).hexdigest()] * 3)

    def test_every_node_delivers_utf8_text(self):
        text = "Grüße, 世界 📡"
        self.assert_delivered(text.encode(), "--message", text)

    def test_every_node_delivers_a_binary_file(self):
        message = bytes(random.Random(1).sample(range(256), 256))
        (self.folder / "message.bin").write_bytes(message)
        self.assert_delivered(message, "--message-file", "message.bin")

    def test_an_empty_message_is_a_message(self):
        self.assert_delivered(b"", "--message", "")

    def test_a_run_on_a_rough_channel_repeats_exactly(self):
        run = ("loopback", SOURCE / "examples/scenarios/rough_channel.toml", "--nodes", 4)
        self.assertEqual(self.result(*run), self.result(*run))

    def test_trials_are_those_of_sim_on_any_number_of_threads(self):
        run = ("--nodes", 3, "--jammer", "random", "--budget", 200, "--trials", 5)
        slots = self.results("sim", *run, "--first-trial", 2, "--per-node")
        for threads in (1, 3):
            sampled = self.results("loopback", *run, "--trial", 2, "--threads", threads)
            self.assertEqual([[row[f] for f in ("trial", *AGREED)] for row in sampled],
                             [[row[f] for f in ("trial", *AGREED)] for row in slots])
        self.assertIn("5 trials: 5 success", self.epicast("loopback", *run).stdout)
        self.assert_refused("one trial", "loopback", *run, "--record", "run")

    def test_64_nodes_spread_the_message(self):
        result = self.result("loopback", "--nodes", 64, "--max-slots", 1000, status=1)
        self.assertEqual((result["outcome"], result["slots"], result["informed"]),
                         ("slot_limit", 1000, 64))

    def test_ctrl_c_prints_the_result_so_far(self):
        process = self.start("loopback", "--budget", "1e8",
                             "--json", "--trace", "/dev/stderr")
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=120)[0])
        self.assertEqual((process.returncode, result["outcome"]), (1, "interrupted"))
        self.assertEqual(result["jammer_cost"], 5 * result["slots"])

    def test_bad_input_is_refused_with_its_cause(self):
        self.assert_refused("too long", "loopback", "--message", "x" * 257)
        self.assert_refused("network.nodes", "loopback", "--set", "network.node=4")
        self.assert_refused("band", "loopback", "--channels", 64, "--set",
                            "radio.sample_rate=3125000")
        self.assert_refused("GiB", "loopback", "--nodes", 256, "--channels", 256)
        self.assert_refused("256", "loopback", "--nodes", 257)


if __name__ == "__main__":
    gr_unittest.main()
