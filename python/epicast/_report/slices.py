# SPDX-License-Identifier: GPL-3.0-or-later
"""Cuts a grid of any dimension into the curves of one figure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .._sweep.baseline import ALGORITHM, STRATEGY
from .points import Point, Value
from .wording import conditions

MAX_CURVES = 8
CHANNELS = "network.channels"


class Curve(NamedTuple):
    label: str
    x: list[Value]
    points: list[Point]

    @property
    def is_level(self) -> bool:
        """Whether it is one measurement, which the key does not touch."""
        return len(self.points) > 1 and len(set(self.points)) == 1


class Slice(NamedTuple):
    key: str
    curves: list[Curve]
    floods: list[Curve]
    held: dict[str, Value]


def values_of(points: Iterable[Point], key: str) -> list[Value]:
    return list(dict.fromkeys(point.varied[key] for point in points))


def is_numeric(values: Iterable[Value]) -> bool:
    return all(type(value) in (int, float) for value in values)


def _grouped(points: Iterable[Point], keys: Sequence[str]) -> list[list[Point]]:
    groups = defaultdict(list)
    for point in points:
        groups[tuple(point.varied[key] for key in keys)].append(point)
    return list(groups.values())


def _label(points: list[Point], settings: Mapping[str, Value]) -> str:
    """The variant's name already tells the algorithm, and that C is unset."""
    variants = sorted({point.variant for point in points}, key=len)
    algorithms = {point.settings.get(ALGORITHM) for point in points}
    name = variants[0] if len(algorithms) == 1 else ""
    rest = {key: value for key, value in settings.items()
            if key != ALGORITHM and not (name and key == CHANNELS and value is None)}
    return ", ".join(filter(None, [name, conditions(rest)])) or "Measured"


def _curve(pairs: list[tuple[Value, Point]], keys: Sequence[str]) -> Curve:
    if is_numeric(x for x, _ in pairs):
        pairs = sorted(pairs, key=lambda pair: float(pair[0] or 0))
    points = [point for _, point in pairs]
    settings = {key: points[0].varied[key] for key in keys if key in points[0].varied}
    return Curve(_label(points, settings), [x for x, _ in pairs], points)


def _floods(curves: list[Curve], baseline: list[Point], keys: list[str]) -> list[Curve]:
    """For each curve, flood in the same networks under the same jammers; once each."""
    shared = list(baseline[0].varied) if baseline else []
    twins = {tuple(map(point.varied.get, shared)): point for point in baseline}
    found: dict[str, Curve] = {}
    for curve in curves:
        places = [tuple(map(point.varied.get, shared)) for point in curve.points]
        pairs = [(x, twins[place]) for x, place in zip(curve.x, places) if place in twins]
        if pairs:
            flood = _curve(pairs, keys)
            jammer = flood.points[0].settings.get(STRATEGY)
            if jammer not in {point.settings.get(STRATEGY) for point in curve.points}:
                flood = flood._replace(label=f"{flood.label}, {jammer} jammer")
            found.setdefault(flood.label, flood)
    return list(found.values())


def slice_along(key: str, points: list[Point], baseline: list[Point]) -> Slice:
    """Other keys get a curve for each value while the figure has room; the rest are held
    at their last values."""
    others = [other for other in points[0].varied
              if other != key and len(values_of(points, other)) > 1]
    drawn: list[str] = []
    others.sort(key=lambda other: (other != ALGORITHM, other != CHANNELS))
    for other in others:
        if len(_grouped(points, [*drawn, other])) <= MAX_CURVES:
            drawn.append(other)
    held = [other for other in others if other not in drawn]
    chosen = max(reversed(_grouped(points, held)), key=len)
    every = [_curve([(point.varied[key], point) for point in group], drawn)
             for group in _grouped(chosen, drawn)]
    floods = [curve for curve in every if all(point.is_flood for point in curve.points)]
    curves = [curve for curve in every if curve not in floods]
    if not curves:
        curves, floods = floods, []
    return Slice(key, curves, floods + _floods(curves, baseline, drawn),
                 {other: chosen[0].varied[other] for other in held})
