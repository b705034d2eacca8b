# SPDX-License-Identifier: GPL-3.0-or-later
"""The rates that bench_radio_curves measures."""

import csv
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

WAVEFORMS = ("noise", "tone", "chirp", "pulse")
# The default frame has 374 data symbols, of one bit each, for 256 bits of payload.
OVERHEAD_DB = 10 * math.log10(374 / 256)


@dataclass(frozen=True)
class Point:
    x: float
    rate: float
    trials: int

    def __str__(self) -> str:
        return f"{round(self.rate * self.trials):,} of {self.trials:,}"


Rates = dict[str, list[Point]]


def read_rates(path: Path) -> Rates:
    rates: Rates = defaultdict(list)
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            point = Point(float(row["x"]), float(row["rate"]), int(row["trials"]))
            rates[row["series"]].append(point)
    return dict(rates)


def at(points: list[Point], x: float) -> Point:
    return next(point for point in points if math.isclose(point.x, x))


def crossing(points: list[Point], rate: float) -> str:
    """Where a falling curve passes `rate`, interpolated by its logarithm."""
    for high, low in zip(points, points[1:]):
        if high.rate > rate >= low.rate > 0:
            share = math.log(high.rate / rate) / math.log(high.rate / low.rate)
            return f"{high.x + share * (low.x - high.x):.1f} dB"
    return "unresolved"
