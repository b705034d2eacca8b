# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast sweep` on this machine's cores."""

import fcntl
import math
import resource
import signal
import subprocess
import sys

import program
from gnuradio import gr_unittest
from gnuradio.epicast._sweep import trials
from gnuradio.epicast._sweep.definition import Sweep
from sweeping import FORMULA, SMALL, SweepTest, csv_rows


class RowsTest(SweepTest):
    def test_rows_are_those_of_sim_on_any_number_of_cores(self):
        self.write(SMALL)
        self.assertIn("30 trials: 30 success", self.sweep("one", "--threads", 1).stdout)
        self.sweep("two", "--threads", 2)
        self.assertEqual(self.stored("one"), self.stored("two"))

        rows = self.rows("one")
        self.assertEqual(
            [(*row["varied"].values(), row["trial"]) for row in rows],
            [(budget, channels, trial) for budget in (0, 2000, 20000)
             for channels in (None, 1) for trial in range(5)])
        alone = self.results("sim", "--seed", 11, "--nodes", 4, "--jammer", "uniform",
                             "--budget", 2000, "--channels", 1, "--trials", 5)
        for row, result in zip(rows[15:20], alone, strict=True):
            self.assertEqual({name: row[name] for name in result}, result)
        table = csv_rows(self.folder / "one/results.csv")
        for row, cells in zip(rows, table, strict=True):
            for name in ("trial", "seed", "variant", "slots", "max_node_cost"):
                self.assertEqual(cells[name], str(row[name]))
            self.assertEqual(cells["jammer.budget"], str(row["varied"]["jammer.budget"]))
        # The released columns keep their places, after those of the grid.
        released, *_ = csv_rows(program.SOURCE / "tests/fixtures/sweep_v1/results.csv")
        self.assertEqual(list(table[0])[5:len(released) + 1], list(released)[4:])

        floods = self.rows("one", "baseline.jsonl")
        for flood, row in zip(floods, rows, strict=True):
            self.assertEqual(flood["varied"], row["varied"])
            self.assertEqual(flood["scenario"]["protocol.algorithm"], "flood")

    def test_loopback_agrees_with_the_exact_engine(self):
        outcomes = []
        for engine in ("exact", "loopback"):
            self.write(f'network.nodes = 2\n[sweep]\nengine = "{engine}"\ntrials = 2\n'
                       '"protocol.lookahead" = [0, 2]\n')
            self.sweep(engine)
            outcomes.append([(row["slots"], row["max_node_cost"], row["seed"])
                             for row in self.rows(engine)])
        self.assertEqual(*outcomes)
        cells, *_ = csv_rows(self.folder / "loopback/results.csv")
        self.assertEqual(cells["radio.frames_lost"], "0")

    def test_a_failed_broadcast_is_a_row_and_sets_the_exit_status(self):
        self.write('[sweep]\ntrials = 2\n"protocol.max_slots" = [10, 1e6]\n')
        self.assertIn("2 slot_limit", self.sweep("out", status=1).stdout)
        self.assertIn("2 slot_limit", self.sweep("out", status=1).stdout)

    def test_a_formula_in_a_message_stays_text(self):
        self.write(f"[sweep]\ntrials = 1\n'message.text' = ['{FORMULA}', 'żółw']\n")
        self.sweep("out")
        cells = csv_rows(self.folder / "out/results.csv")
        self.assertEqual([row["message.text"] for row in cells], ["'" + FORMULA, "żółw"])
        self.assertEqual(self.rows("out")[0]["varied"], {"message.text": FORMULA})


class ExamplesTest(SweepTest):
    def test_the_example_sweeps_pass_their_checks(self):
        paths = sorted((program.SOURCE / "examples" / "sweeps").glob("*.toml"))
        self.assertTrue(paths)
        for path in paths:
            grid = Sweep(path).grid
            for point in range(len(grid.points)):
                self.assertEqual(trials.check(grid.share(point, range(0))), [], path)

    def test_the_python_example_shows_the_papers_exponents(self):
        script = program.SOURCE / "examples" / "cost_against_budget.py"
        lines = subprocess.check_output([sys.executable, script], text=True).splitlines()
        (_, *budgets), *variants = map(str.split, lines)
        decades = math.log10(float(budgets[-1]) / float(budgets[0]))
        self.assertEqual(len(variants), 5)
        for name, *costs in variants:
            slope = math.log10(float(costs[-1]) / float(costs[0])) / decades
            self.assertAlmostEqual(slope, 1 if "Core" in name else 0.5, delta=0.15)


class ResumeTest(SweepTest):
    def test_after_a_kill_and_a_torn_line_the_rows_are_the_same(self):
        self.write(SMALL.replace("trials = 5", "trials = 300"))
        self.sweep("whole")
        process = self.start("sweep", "sweep.toml", "--out", "cut")
        self.wait_for_rows("cut")
        process.kill()
        self.assertEqual(process.wait(), -signal.SIGKILL)
        with (self.folder / "cut/results.jsonl").open("a") as stream:
            stream.write('{"format":1,"scen')
        self.assertIn("resuming", self.sweep("cut").stderr)
        self.assertEqual(self.stored("cut"), self.stored("whole"))

    def test_ctrl_c_keeps_the_rows_so_far(self):
        self.write("[sweep]\ntrials = 1e6\n")
        process = self.start("sweep", "sweep.toml", "--out", "out")
        self.wait_for_rows("out")
        process.send_signal(signal.SIGINT)
        self.assertIn("the same command resumes", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        numbers = [row["trial"] for row in self.rows("out")]
        self.assertEqual(numbers, list(range(max(numbers) + 1)))

    def test_a_full_disk_is_an_error_that_keeps_the_earlier_rows(self):
        self.write(SMALL)
        self.sweep("whole")
        whole = self.stored("whole")["results.jsonl"]
        room = len(whole) * 2 // 3
        stopped = subprocess.run(
            [program.PROGRAM, "sweep", "sweep.toml", "--out", "full"], cwd=self.folder,
            env=program.bare_environment(), capture_output=True, text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        self.assertEqual(stopped.returncode, 3, stopped.stderr)
        self.assertIn("results.jsonl: File too large", stopped.stderr)
        kept = self.stored("full")["results.jsonl"]
        self.assertTrue(kept.endswith(b"\n") and whole.startswith(kept))
        self.sweep("full")
        self.assertEqual(self.stored("full"), self.stored("whole"))

    def test_a_changed_sweep_is_refused_and_a_new_comment_is_not(self):
        text = 'jammer.strategy = "trace"\njammer.file = "jam.csv"\n[sweep]\ntrials = 2\n'
        self.write(text)
        self.write("slot,channel\n0,0\n", "jam.csv")
        self.sweep("out")
        before = self.stored("out")
        self.write("# A comment.\n" + text)
        self.sweep("out")

        self.write(text.replace("= 2", "= 3") + '"network.nodes" = [4, 5]\n')
        self.write("slot,channel\n1,0\n", "jam.csv")
        message = self.sweep("out", status=2).stderr
        for change in ("sweep.trials was 2, now 3", "network.nodes was unset",
                       "jammer.file was jam.csv (SHA-256"):
            self.assertIn(change, message)
        self.assertEqual(self.stored("out"), before)


class RefusalTest(SweepTest):
    def refused(self, cause, *options):
        self.assert_refused(cause, "sweep", "sweep.toml", "--out", "out", *options)

    def test_a_bad_point_is_found_before_any_trial_runs(self):
        self.write('[sweep]\nengine = "loopback"\n"network.channels" = [2, 4000]\n')
        self.refused("network.channels = 4000")
        self.assertFalse((self.folder / "out").exists())

    def test_a_key_that_the_engine_ignores_may_not_vary(self):
        self.write('[sweep]\n"channel.snr_db" = [5, 10]\n')
        self.refused("channel.snr_db varies, but this engine ignores it")

    def test_a_second_sweep_keeps_out_of_the_folder(self):
        self.write(SMALL)
        (self.folder / "out").mkdir()
        with (self.folder / "out/.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.refused("another sweep is writing")

    def test_files_of_another_origin_are_left_alone(self):
        self.write(SMALL)
        (self.folder / "out").mkdir()
        self.write("mine", "out/results.csv")
        self.refused("holds results.csv but no sweep.json")
        self.assertEqual(self.stored("out")["results.csv"], b"mine")

    def test_bad_arguments_are_named(self):
        self.refused("sweep.toml")
        self.write(SMALL)
        self.refused("--threads", "--threads", "many")
        self.refused("needs an address", "--scheduler", "")


if __name__ == "__main__":
    gr_unittest.main()
