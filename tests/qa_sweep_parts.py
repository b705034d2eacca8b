# SPDX-License-Identifier: GPL-3.0-or-later
"""The store and the dispatcher, with made-up rows."""

import csv
import io
import json
import tempfile
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Event
from unittest import mock

from gnuradio import gr_unittest
from gnuradio.epicast._sweep import dispatch, table
from gnuradio.epicast._sweep.grid import Grid
from gnuradio.epicast._sweep.store import Row, Store
from hypothesis import given, settings, strategies

quick = settings(max_examples=60, deadline=None, derandomize=True, database=None)

GRID = Grid("slots", "exact", 3, {}, [{"message.text": "é}"}, {"message.text": "=1"}], {})
ROWS = [Row.of({"format": 1, "point": point, "trial": trial, "seed": 7 * trial,
                "varied": dict(GRID.points[point]), "outcome": "success", "slots": trial})
        for point in range(2) for trial in range(3)]
CLEAN = "".join(row.line for row in ROWS)
CLEAN_CSV = "point,trial,seed,message.text,outcome,slots\n" + "".join(
    f'{point},{trial},{7 * trial},"{text}","success",{trial}\n'
    for point, text in enumerate(["é}", "'=1"]) for trial in range(3))


class StoreTest(gr_unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.jsonl, self.csv = Path(scratch.name, "r.jsonl"), Path(scratch.name, "r.csv")

    def resume_from(self, content):
        """Finishes the sweep, checks its files, and says how many rows were kept."""
        self.jsonl.write_bytes(content)
        self.csv.write_text("left by a spreadsheet")
        store = Store(GRID, self.jsonl, self.csv)
        kept = len(store)
        for row in ROWS[kept:]:
            store.append([row])
        self.assertEqual(self.jsonl.read_bytes(), CLEAN.encode())
        self.assertEqual(self.csv.read_bytes(), CLEAN_CSV.encode())
        return kept

    @quick
    @given(strategies.integers(0, len(CLEAN)), strategies.sampled_from([0, 50]))
    def test_a_file_cut_anywhere_keeps_its_whole_rows(self, size, zeros):
        kept = self.resume_from(CLEAN.encode()[:size] + bytes(zeros))
        self.assertGreaterEqual(kept, CLEAN[:size].count("\n"))

    def test_an_editors_encoding_and_line_ends_lose_no_row(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            for end in ("\n", "\r\n", "\r", "\n\n"):
                with self.subTest(encoding=encoding, end=end):
                    text = end.join(CLEAN.splitlines()[:4])
                    self.assertEqual(self.resume_from(text.encode(encoding)), 4)

    def test_damage_is_named_by_line_and_nothing_is_changed(self):
        first, second, *rest = CLEAN.splitlines(keepends=True)
        newer = json.dumps(json.loads(second) | {"format": 2}) + "\n"
        for line, cause in ((second[:20] + "\n", "not JSON"), (first, "not the row"),
                            ("[]\n", "not a JSON object"), (newer, "has format 2"),
                            ("[" * 100_000 + "\n", "nested too deeply"),
                            ('{"a": "\xe9"}\n', "not UTF-8")):
            with self.subTest(cause):
                content = "".join([first, line, *rest]).encode("latin-1")
                self.jsonl.write_bytes(content)
                with self.assertRaisesRegex(ValueError, f"r.jsonl:2: {cause}"):
                    Store(GRID, self.jsonl, self.csv)
                self.assertEqual(self.jsonl.read_bytes(), content)


class CsvTest(gr_unittest.TestCase):
    @quick
    @given(strategies.text('=+-@\t\r\n ",;a1é'))
    def test_text_stays_one_cell_and_never_starts_a_formula(self, text):
        lines = table.csv_lines([[text, -85]])
        ((cell, number),) = csv.reader(io.StringIO(lines, newline=""))
        self.assertIn(cell, (text, "'" + text))
        self.assertFalse(cell.lstrip().startswith(tuple("=+-@")))
        self.assertEqual(number, "-85")


class DispatchTest(gr_unittest.TestCase):
    @staticmethod
    def finished(rows):
        future = Future()
        future.set_result(list(rows))
        return future

    @quick
    @given(strategies.integers(0, 50), strategies.integers(0, 3000),
           strategies.integers(0, 9), strategies.randoms(use_true_random=True))
    def test_each_row_runs_once_and_comes_in_order(self, start, count, workers, random):
        ran = []

        def submit(offer):
            part = offer[:random.choice([1, random.randint(1, len(offer)), len(offer)])]
            ran.extend(part)
            return self.finished(part)

        rows = range(start, start + count)
        batches = dispatch.in_order(rows, submit, lambda: workers)
        self.assertEqual([row for batch in batches for row in batch], list(rows))
        self.assertEqual(sorted(ran), list(rows))

    def test_small_trials_travel_in_large_batches(self):
        batches = list(dispatch.in_order(range(100_000), self.finished, lambda: 2))
        self.assertLess(len(batches), 250)

    def test_a_stuck_trial_stops_the_others_running_far_ahead(self):
        released, offers = Event(), []

        def work(offer):
            if offer.start == 0:
                released.wait()
            return list(offer)

        def submit(offer):
            offers.append(offer)
            return pool.submit(work, offer)

        def wait(running, *options):
            if len(running) == 1:
                released.set()
            return real_wait(running, *options)

        real_wait = dispatch.wait
        with ThreadPoolExecutor(2) as pool, mock.patch.object(dispatch, "wait", wait):
            first = next(dispatch.in_order(range(10**6), submit, lambda: 2))
        self.assertEqual(first, [0])
        self.assertTrue(1000 < offers[-1].stop < 10_000, offers[-1])

    def test_shares_cover_a_range_of_rows_across_points(self):
        shares = [(share.index, share.trials) for share in GRID.shares(range(1, 5))]
        self.assertEqual(shares, [(0, range(1, 3)), (1, range(0, 2))])


if __name__ == "__main__":
    gr_unittest.main()
