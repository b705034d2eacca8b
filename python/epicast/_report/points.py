# SPDX-License-Identifier: GPL-3.0-or-later
"""Gathers trials into the points of a grid. It keeps 24 bytes a trial."""

import json
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping

from .._sweep.baseline import ALGORITHM, FLOOD
from .._sweep.files import Json
from . import bounds, estimates
from .estimates import Estimate

Value = str | float | bool | None

COST, TIME, SPREAD, FAILURES = "cost", "time", "spread", "failures"


def _values(settings: Json) -> dict[str, Value]:
    return {key: json.dumps(value) if isinstance(value, (list, dict)) else value
            for key, value in settings.items()}


class Point:
    """The trials of one scenario."""

    def __init__(self, first: Json) -> None:
        self.settings = _values(first["scenario"])
        self.varied = _values(first.get("varied") or {})
        self.variant: str = first["variant"]
        self.outcomes: Counter[str] = Counter()
        self.samples = {measure: array("d") for measure in (COST, TIME, SPREAD)}
        self._jammer_cost = 0.0

    def add(self, result: Json) -> None:
        self.outcomes[result["outcome"]] += 1
        self.samples[COST].append(result["max_node_cost"])
        self.samples[TIME].append(result["slots"])
        reached_all = result["informed"] == result["nodes"]
        last = result.get("last_informed_slot") or 0
        self.samples[SPREAD].append(last if reached_all else result["slots"])
        self._jammer_cost += result["jammer_cost"]

    @property
    def trials(self) -> int:
        return self.outcomes.total()

    @property
    def failures(self) -> int:
        return self.trials - self.outcomes["success"]

    @property
    def cut_short(self) -> int:
        """Trials that were ended early, and so understate cost and time."""
        return self.failures - self.outcomes["uninformed_halt"]

    @property
    def mean_jammer_cost(self) -> float:
        return self._jammer_cost / self.trials

    @property
    def is_flood(self) -> bool:
        return self.settings.get(ALGORITHM) == FLOOD

    def understates(self, measure: str) -> bool:
        return bool(self.failures if measure == SPREAD else self.cut_short)

    def estimate(self, measure: str) -> Estimate:
        if measure == FAILURES:
            return estimates.rate(self.failures, self.trials)
        return estimates.mean(self.samples[measure])

    def bound(self) -> bounds.Bound | None:
        budget, nodes, channels, alpha = (
            value if isinstance(value, (int, float)) and value > 0 else None
            for value in map(self.settings.get, bounds.KEYS))
        if nodes is None:
            return None
        if budget is None or self.settings.get("jammer.strategy") == "none":
            budget = self.mean_jammer_cost
        return bounds.bound(str(self.settings.get(ALGORITHM)), budget, int(nodes),
                            None if channels is None else int(channels), alpha)


def shared_settings(points: list[Point]) -> Mapping[str, Value]:
    return {key: value for key, value in points[0].settings.items()
            if all(point.settings.get(key) == value for point in points)}


def _identity(result: Json) -> object:
    if result.get("varied") is not None:
        return json.dumps(result["varied"])
    return json.dumps(result["scenario"] | {"seed": None})


def gather(results: Iterable[Json]) -> list[Point]:
    """Results from outside a sweep are taken to vary in the settings that differ."""
    found: dict[object, Point] = {}
    for result in results:
        identity = _identity(result)
        if identity not in found:
            found[identity] = Point(result)
        found[identity].add(result)
    points = list(found.values())
    if len({tuple(point.varied) for point in points}) > 1 or (
            len(points) > 1 and not points[0].varied):
        same = {*shared_settings(points), "seed"}
        keys = [key for key in points[0].settings if key not in same]
        for point in points:
            point.varied = {key: point.settings.get(key) for key in keys}
    return points
