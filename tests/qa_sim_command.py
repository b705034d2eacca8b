# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast sim`, and the frame that every subcommand shares."""

import json
import os
import pty
import signal
import subprocess
from collections import Counter

from gnuradio import gr_unittest

from program import PROGRAM, ProgramTest

JAMMED = ("sim", "--nodes", 4, "--jammer", "uniform", "--budget", "1e3")


class Results(ProgramTest):
    def test_the_totals_are_those_of_the_nodes(self):
        result = self.result(*JAMMED, "--per-node")
        nodes = result["per_node"]
        costs = [node["sends"] + node["listens"] for node in nodes]
        self.assertEqual((result["format"], result["variant"]), (1, "MultiCast"))
        self.assertEqual((result["informed"], result["halted"]), (4, 4))
        self.assertEqual(result["slots"], max(node["halted_at"] for node in nodes))
        self.assertEqual(result["last_informed_slot"],
                         max(node["informed_at"] for node in nodes))
        self.assertEqual(result["max_node_cost"], max(costs))
        self.assertEqual(result["mean_node_cost"], sum(costs) / 4)
        self.assertEqual(result["jammer_cost"], 1000)

    def test_the_summary_shows_each_node_and_the_jammer(self):
        result = self.result(*JAMMED, "--per-node")
        summary = self.epicast(*JAMMED).stdout
        node = result["per_node"][3]
        self.assertRegex(summary, r"3 +{informed_at:,} +{halted_at:,} +{cost:,} +#"
                         .format(**node))
        self.assertRegex(summary, r"jammer +1,000 +#")

    def test_a_result_holds_what_it_takes_to_repeat_it(self):
        third = self.results(*JAMMED, "--trials", 3)[2]
        settings = [f"--set={key}={value}" for key, value in third["scenario"].items()
                    if value is not None]
        self.assertEqual(self.result("sim", *settings, "--first-trial", 2), third)
        alone = self.result("sim", *settings, "--seed", third["seed"])
        self.assertEqual(alone["mean_node_cost"], third["mean_node_cost"])

    def test_trials_do_not_depend_on_the_threads(self):
        for engine in ("exact", "reference", "statistical"):
            one, three = (self.results(*JAMMED, "--engine", engine, "--trials", 9,
                                       "--threads", threads) for threads in (1, 3))
            self.assertEqual(one, three)
            self.assertEqual([(result["trial"], result["engine"]) for result in one],
                             [(trial, engine) for trial in range(9)])

    def test_the_trace_adds_up_to_the_result(self):
        result = self.result(*JAMMED, "--per-node", "--trace", "run.jsonl")
        lines = (self.folder / "run.jsonl").read_text().splitlines()
        header, *events, last = map(json.loads, lines)
        self.assertEqual(header,
                         dict(format=1, kind="trace", scenario=result["scenario"]))
        self.assertEqual(last, dict(event="result", result=result))
        slots = [event["slot"] for event in events]
        self.assertEqual(slots, sorted(slots))
        jammed = {(event["slot"], channel) for event in events
                  for channel in event.get("channels", [])}
        self.assertEqual(jammed, {(slot, c) for slot in range(500) for c in (0, 1)})
        costs = Counter(event["node"] for event in events if "channel" in event)
        self.assertEqual(costs, {n["node"]: n["cost"] for n in result["per_node"]})
        self.assertEqual({event["heard"] for event in events
                          if "heard" in event and event["slot"] < 500}, {"noise"})


class Frame(ProgramTest):
    def test_a_failed_broadcast_exits_with_1(self):
        result = self.result(*JAMMED, "--max-slots", 100, status=1)
        self.assertEqual((result["outcome"], result["slots"]), ("slot_limit", 100))
        summary = self.epicast(*JAMMED, "--max-slots", 100, "--trials", 5, status=1)
        self.assertIn("5 trials: 5 slot_limit", summary.stdout)

    def test_bad_input_exits_with_2_and_names_the_cause(self):
        for cause, *arguments in [
                ("did you mean sim?", "smi"),
                ("did you mean --nodes?", "sim", "--ndoes", 4),
                ("network.nodes takes", "sim", "--nodes", -3),
                ("--nodes needs a value", "sim", "--nodes", ""),
                ("reads two ways", "sim", "--budget", "10,000"),
                ("KEY=VALUE", "sim", "--set", "seed"),
                ("--trials takes", "sim", "--trials", 0),
                ("exact, reference, statistical", "sim", "--engine", "fast"),
                ("too long", "sim", "--message", "x" * 257),
                ("keep one", "sim", "--message", "a", "--message-file", "b"),
                ("unexpected argument 'b'", "sim", "a", "b"),
                ("one trial", "sim", "--trace", "t", "--trials", 2),
                ("cannot write", "sim", "--trace", "missing/t")]:
            with self.subTest(cause):
                self.assert_refused(cause, *arguments)

    def test_a_full_disk_exits_with_3(self):
        self.assertIn("No space", self.epicast("sim", "--trace", "/dev/full",
                                               status=3).stderr)
        with open("/dev/full", "w") as full:
            run = subprocess.run([PROGRAM, "sim"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(run.returncode, 3)

    def test_a_signal_ends_the_trials_with_the_result_so_far(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start("sim", "--trials", "1e9", "--json")
            process.stdout.readline()
            process.send_signal(number)
            last = json.loads(process.stdout.readlines()[-1])
            self.assertEqual((process.wait(), last["outcome"]), (1, "interrupted"))

    def test_progress_is_for_terminals_only(self):
        self.assertEqual(self.epicast("sim", "--trials", 20).stderr, "")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([PROGRAM, "sim", "--nodes", "64", "--budget", "1e12"],
                              stdout=subprocess.PIPE, stderr=theirs) as process:
            os.close(theirs)
            shown = os.read(ours, 100)
            process.send_signal(signal.SIGINT)
            summary = process.stdout.read()
        self.assertIn(b"\rslot ", shown)
        self.assertIn(b"interrupted: 1 of 64 nodes informed", summary)

    def test_every_command_has_help(self):
        listed = self.epicast("--help").stdout.splitlines()
        names = [line.split()[0] for line in listed if line.startswith("  ")]
        self.assertLessEqual({"plan", "sim", "doctor", "keys"}, set(names))
        for name in names:
            self.assertIn(f"epicast {name}", self.epicast(name, "--help").stdout)


if __name__ == "__main__":
    gr_unittest.main()
