# SPDX-License-Identifier: GPL-3.0-or-later
"""A seed keeps the result that release 1 gave it, as stored from that release."""

import hashlib
import json

from gnuradio import gr_unittest
from program import SOURCE, ProgramTest

RUNS = [json.loads(line) for line in
        (SOURCE / "tests/fixtures/seeded_runs_v1.jsonl").read_text().splitlines()]


class SeededRuns(ProgramTest):
    def assert_as_stored(self, level, engine, as_engine=None):
        runs = [run for run in RUNS if run["result"]["engine"] == engine]
        self.assertGreater(len(runs), 10)
        for run in runs:
            stored = {**run["result"], "engine": as_engine or engine}
            arguments = [*run["arguments"]]
            if level == "sim":
                arguments += ["--per-node", "--engine", stored["engine"]]
            if "events_sha256" in run:
                arguments += ["--trace", "trace"]
            with self.subTest(" ".join(arguments)):
                result = self.result(*arguments, status=stored["outcome"] != "success")
                self.assertEqual({field: result[field] for field in stored}, stored)
                if "events_sha256" in run:
                    events = (self.folder / "trace").read_bytes().splitlines(True)[1:-1]
                    self.assertEqual(hashlib.sha256(b"".join(events)).hexdigest(),
                                     run["events_sha256"])

    def test_exact(self):
        self.assert_as_stored("sim", "exact")

    def test_reference_gives_what_exact_gave(self):
        self.assert_as_stored("sim", "exact", as_engine="reference")

    def test_statistical(self):
        self.assert_as_stored("sim", "statistical")

    def test_loopback(self):
        self.assert_as_stored("loopback", "loopback")


if __name__ == "__main__":
    gr_unittest.main()
