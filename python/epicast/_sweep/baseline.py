# SPDX-License-Identifier: GPL-3.0-or-later
"""The flood baseline: the same networks and jammers, with the plain epidemic."""

from .grid import Grid, Settings

TRIALS = 20
ALGORITHM = "protocol.algorithm"
FLOOD = "flood"

_SHARED_WITH_FLOOD = ("seed", "network.", "jammer.", "radio.", "protocol.lookahead",
                      "protocol.max_slots")


def _for_flood(settings: Settings) -> Settings:
    return {key: text for key, text in settings.items()
            if key.startswith(_SHARED_WITH_FLOOD)}


def baseline_of(grid: Grid) -> Grid | None:
    """None if the grid has flood of its own.

    Flood keeps every node busy in every slot, so only the statistical engine can follow
    it to the budgets that the other algorithms reach.
    """
    if any(settings.get(ALGORITHM) == FLOOD
           for settings in (grid.fixed, *grid.points)):
        return None
    distinct = dict.fromkeys(tuple(_for_flood(point).items()) for point in grid.points)
    return Grid(grid.level, "statistical", min(grid.trials, TRIALS),
                {**_for_flood(grid.fixed), ALGORITHM: FLOOD},
                [dict(point) for point in distinct], grid.digests)
