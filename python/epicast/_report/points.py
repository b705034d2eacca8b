# SPDX-License-Identifier: GPL-3.0-or-later
"""Gathers trials into the points of a grid. It keeps 24 bytes a trial."""

import json
import sys
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from .._sweep.baseline import ALGORITHM, FLOOD
from .._sweep.files import Json
from . import bounds, estimates
from .estimates import Estimate

Value = str | float | bool | None

COST, TIME, SPREAD, FAILURES = "cost", "time", "spread", "failures"


def _value(value: Value | list[object] | Json) -> Value:
    if isinstance(value, (list, dict)):
        value = json.dumps(value)
    return sys.intern(value) if isinstance(value, str) else value


def _values(settings: Json) -> dict[str, Value]:
    """Points share their strings, which would otherwise be most of a large grid."""
    return {sys.intern(key): _value(value) for key, value in settings.items()}


def _settings_of(result: Json) -> Json:
    return {"engine": result.get("engine"), **result["scenario"]}


class Point:
    """The trials of one scenario."""

    def __init__(self, first: Json) -> None:
        self.settings = _values(_settings_of(first))
        self.varied = _values(first.get("varied") or {})
        self.variant: str = first["variant"]
        self.outcomes: Counter[str] = Counter()
        self.samples = {measure: array("d") for measure in (COST, TIME, SPREAD)}
        self._jammer_cost = 0.0
        #: For a point that was measured on radios: the simulator's runs of it.
        self.prediction: Point | None = None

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

    def understates(self) -> bool:
        return bool(self.failures)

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


def _collect(results: Iterable[Json], identity: Callable[[Json], object]) -> list[Point]:
    found: dict[str, Point] = {}
    for result in results:
        name = json.dumps(identity(result))
        if name not in found:
            found[name] = Point(result)
        found[name].add(result)
    return list(found.values())


def gather(rows: Iterable[Json]) -> list[Point]:
    """The points of one sweep."""
    return _collect(rows, lambda row: row.get("varied"))


def gather_loose(results: Iterable[Json]) -> list[Point]:
    """Results of any origin, pooled over seeds. They are taken to vary in the keys that
    tell them apart, and not in those that merely follow, as Core's bound follows T."""
    points = _collect(results, lambda result: _settings_of(result) | {"seed": None})
    keys: list[str] = []
    distinct = 1
    every = dict.fromkeys(key for point in points for key in point.settings)
    for key in (ALGORITHM, *bounds.KEYS[:3], *(key for key in every if key != "seed")):
        count = len({tuple(map(point.settings.get, [*keys, key])) for point in points})
        if count > distinct:
            keys, distinct = [*keys, key], count
    for point in points:
        point.varied = {key: point.settings.get(key) for key in keys}
    return points
