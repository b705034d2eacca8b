# SPDX-License-Identifier: GPL-3.0-or-later
"""The flood baseline: the same networks and jammers, with the plain epidemic."""

import contextlib
from collections.abc import Callable
from dataclasses import replace

from .grid import Grid, Settings, Share

TRIALS = 20
ALGORITHM = "protocol.algorithm"
STRATEGY = "jammer.strategy"
FLOOD = "flood"

_AIMED_AT_RULES = ("keep_awake", "threshold", "step_start", "good_phase", "late_spread",
                   "split", "near_helper")
_SHARED_WITH_FLOOD = ("seed", "network.", "jammer.", "radio.", "protocol.lookahead",
                      "protocol.max_slots")


def _for_flood(settings: Settings) -> Settings:
    return {key: text for key, text in settings.items()
            if key.startswith(_SHARED_WITH_FLOOD)}


def _runnable(grid: Grid, check: Callable[[Share], object]) -> Grid:
    points = []
    for index, point in enumerate(grid.points):
        with contextlib.suppress(ValueError):
            check(grid.share(index, range(0)))
            points.append(point)
    return replace(grid, points=points)


def baseline_of(grid: Grid, check: Callable[[Share], object]) -> Grid | None:
    """The points that pass the check; None if the grid has flood of its own.

    Flood keeps every node busy in every slot, so only the statistical engine can follow
    it to the budgets that the other algorithms reach. It has no halting rule to attack,
    so it meets the uniform jammer in place of one that needs such a rule.
    """
    if any(settings.get(ALGORITHM) == FLOOD for settings in (grid.fixed, *grid.points)):
        return None
    distinct = dict.fromkeys(tuple(_for_flood(point).items()) for point in grid.points)
    flood = replace(grid, engine="statistical", trials=min(grid.trials, TRIALS),
                    fixed={**_for_flood(grid.fixed), ALGORITHM: FLOOD},
                    points=[dict(point) for point in distinct])
    runnable = _runnable(flood, check)
    if runnable.points or flood.fixed.get(STRATEGY) not in _AIMED_AT_RULES:
        return runnable
    return _runnable(replace(flood, fixed={**flood.fixed, STRATEGY: "uniform"}), check)
