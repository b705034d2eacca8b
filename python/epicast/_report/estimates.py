# SPDX-License-Identifier: GPL-3.0-or-later
"""Means, rates and slopes, with 95% confidence intervals."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

_TAIL = 0.025


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def mean(samples: Sequence[float]) -> Estimate:
    """Student's interval, cut at 0. One sample gives an interval of no width."""
    values = np.asarray(samples)
    centre, count = float(values.mean()), len(values)
    if count < 2:
        return Estimate(centre, centre, centre)
    reach = float(special.stdtrit(count - 1, 1 - _TAIL) * values.std(ddof=1) / count**0.5)
    return Estimate(centre, max(centre - reach, 0), centre + reach)


def rate(events: int, trials: int) -> Estimate:
    """Clopper and Pearson's interval, which holds even when no event was seen."""
    rest = trials - events
    low = special.betaincinv(events, rest + 1, _TAIL) if events else 0
    high = special.betaincinv(events + 1, rest, 1 - _TAIL) if rest else 1
    return Estimate(events / trials, float(low), float(high))


def tail_slope(x: Sequence[float], y: Sequence[float]) -> float | None:
    """The log-log slope over the upper half of the points, past any fixed cost."""
    pairs = sorted((a, b) for a, b in zip(x, y) if a > 0 and b > 0)
    if len(pairs) < 3:
        return None
    log_x, log_y = np.log(pairs[(len(pairs) - 1) // 2:]).T
    return float(np.polyfit(log_x, log_y, 1)[0])
