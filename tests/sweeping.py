# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of sweeps and reports share."""

import csv
import json
import time

import program

SMALL = """\
seed = 11
network.nodes = 4
jammer.strategy = "uniform"

[sweep]
trials = 5
"jammer.budget" = [0, 2e3, 2e4]
"network.channels" = ["", 1]
"""

MARKUP = '<img src=x onerror="document.title=1"></td><script>document.title=1</script>'
FORMULA = '=HYPERLINK("x";"y"),$1+$2'


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the awaited condition never came true")
        time.sleep(0.005)


def csv_rows(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


class SweepTest(program.ProgramTest):
    def write(self, text, name="sweep.toml"):
        (self.folder / name).write_text(text, encoding="utf-8")

    def sweep(self, out, *options, status=0):
        return self.epicast("sweep", "sweep.toml", "--out", out, *options, status=status)

    def rows(self, out, name="results.jsonl"):
        return list(map(json.loads, (self.folder / out / name).read_text().splitlines()))

    def stored(self, out):
        return {path.name: path.read_bytes() for path in (self.folder / out).iterdir()}

    def wait_for_rows(self, out):
        path = self.folder / out / "results.jsonl"
        wait_until(lambda: path.exists() and path.stat().st_size)
