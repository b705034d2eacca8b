# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' files: other encodings, limits, measured interference and stored formats."""

import json
import os
import resource
import subprocess

from gnuradio import gr_unittest

from program import PROGRAM, SOURCE, ProgramTest

FIXTURES = SOURCE / "tests" / "fixtures"


def playing(file, *settings):
    return [f"--set={text}" for text in (f"jammer.file={file}", *settings)]


class Schedules(ProgramTest):
    def cells(self, *arguments):
        header, *rows = self.epicast("schedule", *arguments).stdout.splitlines()
        self.assertEqual(header, "slot,channel")
        return [tuple(map(int, row.split(","))) for row in rows]

    def test_every_jammer_plays_back_the_same_from_its_export(self):
        refusal = self.epicast("sim", "--jammer", "?", status=2).stderr
        strategies = refusal.split("one of ")[1].split(", not")[0].split(", ")
        self.assertIn("uniform", strategies)
        network = ("--algorithm", "adv", "--nodes", 4, "--channels", 3)
        watchers = {"late_spread", "split", "near_helper", "reactive"}
        for strategy in watchers:
            refusal = self.epicast("schedule", *network, "--jammer", strategy, status=2)
            self.assertIn("has no schedule", refusal.stderr)
        for strategy in set(strategies) - {"trace"} - watchers:
            with self.subTest(strategy):
                jammer = ("--jammer", strategy, "--budget", 3000)
                self.epicast("schedule", *network, *jammer, "--out", "cells.csv")
                made, played = (self.result("sim", *network, "--per-node", *source)
                                for source in (jammer, playing("cells.csv")))
                self.assertEqual({**made, "scenario": 0}, {**played, "scenario": 0})

    def test_measured_power_becomes_cells_by_a_threshold(self):
        for name, expected in {
                "rtl_power.csv": [(0, 0), (0, 3), (2, 1)],
                "hackrf_sweep.csv": [(0, 0), (0, 3), (1, 1), (1, 2)],
                "noise_readings.txt": [(s, c) for s in (1, 4) for c in range(4)]}.items():
            arguments = playing(FIXTURES / name, "jammer.threshold_db=-50")
            self.assertEqual(self.cells("--nodes", 8, *arguments), expected, name)

    def test_measured_power_without_a_threshold_asks_for_one(self):
        self.assert_refused("jammer.threshold_db", "sim",
                            *playing(FIXTURES / "rtl_power.csv"))

    def test_a_stored_table_opens(self):
        self.assertEqual(self.cells(*playing(FIXTURES / "jammer_v1.csv")),
                         [(0, 0), (0, 1), (2, 1), (3, 0), (1200, 2), (1201, 0)])


class Scenarios(ProgramTest):
    def test_a_stored_scenario_opens_however_it_was_saved(self):
        text = (FIXTURES / "scenario_v1.toml").read_text(encoding="utf-8")
        expected = {"seed": 7, "network.nodes": 6, "message.text": "Grüße",
                    "jammer.budget": 1500, "jammer.fraction": 0.5, "protocol.a": 0.25}
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
            for line_end in ("\n", "\r\n", "\r"):
                (self.folder / "s.toml").write_text(text, encoding, newline=line_end)
                settings = self.result("plan", "s.toml")["scenario"]
                self.assertEqual({key: settings[key] for key in expected}, expected)
        (self.folder / "s.toml").write_text(text, "cp1252")
        self.assert_refused("s.toml:16: the byte", "plan", "s.toml")

    def test_results_and_traces_keep_the_fields_of_stored_ones(self):
        def fields(lines):
            rows = [json.loads(line) for line in lines.read_text().splitlines()]
            return {(row.get("event"), name, type(value))
                    for row in rows for name, value in row.items()}

        run = self.epicast("sim", FIXTURES / "scenario_v1.toml", "--json", "--per-node",
                           "--trace", "trace.jsonl")
        (self.folder / "result.json").write_text(run.stdout)
        self.assertLessEqual(fields(FIXTURES / "sim_result_v1.json"),
                             fields(self.folder / "result.json"))
        self.assertLessEqual(fields(FIXTURES / "sim_trace_v1.jsonl"),
                             fields(self.folder / "trace.jsonl"))

    def test_a_files_fraction_outlives_a_strategy_that_takes_none(self):
        text = "[jammer]\nstrategy = 'threshold'\nfraction = 0.25"
        (self.folder / "s.toml").write_text(text)
        settings = self.result("plan", "s.toml", "--jammer", "uniform")["scenario"]
        self.assertEqual(settings["jammer.fraction"], 0.25)

    def test_a_scenario_may_come_through_a_pipe(self):
        run = subprocess.run([PROGRAM, "sim", "/dev/stdin", "--json"], check=True,
                             input=b"network.nodes = 3", stdout=subprocess.PIPE)
        self.assertEqual(json.loads(run.stdout)["nodes"], 3)

    def test_the_manual_lists_the_keys_as_the_program_does(self):
        manual = (SOURCE / "docs" / "scenarios.md").read_text(encoding="utf-8")
        self.assertTrue(self.epicast("keys", "--markdown").stdout in manual,
                        "run tools/generate")


class Limits(ProgramTest):
    def assert_refused_within_memory(self, cause, *arguments):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

        run = subprocess.run([PROGRAM, "sim", *arguments], cwd=self.folder, timeout=60,
                             preexec_fn=cap, capture_output=True, encoding="utf-8")
        self.assertEqual(run.returncode, 2, run.stderr)
        self.assertIn(cause, run.stderr)

    def test_endless_and_huge_files(self):
        os.mkfifo(self.folder / "pipe")
        with open(self.folder / "huge", "w") as huge:
            huge.truncate(2**32)
        for file, cause in (("/dev/zero", "device"), ("pipe", "pipe"), ("huge", "limit")):
            for arguments in ([file], ["--message-file", file], playing(file)):
                self.assert_refused_within_memory(cause, *arguments)

    def test_deep_and_wide_toml(self):
        for text in ("a=" + "[" * 10**5, "a=" + "{a=" * 10**5, "a." * 10**5 + "a=1",
                     "[" + '"a".' * 10**5 + "a]",
                     "".join(f"[a{i}.b]\n" for i in range(50_000))):
            (self.folder / "s.toml").write_text(text)
            self.assert_refused_within_memory("the limit of", "s.toml")

    def test_settings_past_their_limits(self):
        self.assert_refused_within_memory("network.nodes", "--nodes", "1e9")
        self.assert_refused_within_memory("network.channels", "--channels", "1e18")
        self.assert_refused_within_memory("limit of 10,000,000 cells", *playing(
            FIXTURES / "noise_readings.txt", "jammer.threshold_db=-99",
            "jammer.slots_per_reading=1e6"))


if __name__ == "__main__":
    gr_unittest.main()
