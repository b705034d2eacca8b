# SPDX-License-Identifier: GPL-3.0-or-later
"""Cost, time and failures against one varied key."""

from collections.abc import Sequence
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, PercentFormatter

from . import bounds, style
from .points import COST, FAILURES, TIME, Point, Value
from .slices import Curve, Slice, is_numeric
from .wording import axis_label, brief, shown

MEASURES = {COST: "Energy of the busiest node", TIME: "Slots until all have halted",
            FAILURES: "Failed broadcasts"}

_COLOURS = (style.BLUE, style.SKY, style.RED, style.ORANGE, style.GREEN, style.PURPLE,
            style.BROWN, style.BLACK)
_MARKERS = "os^vDPX*"
_FLOOD_DASHES = ((5, 2), (2, 1.5), (6, 1.5, 1.5, 1.5), (9, 3))
_BOUND = {"linestyle": (0, (1, 1.4)), "linewidth": 1.1}
_MAX_TICKS, _MAX_MARKERS = 9, 40


def _is_wide(values: Sequence[float], ratio: float) -> bool:
    positive = [value for value in values if value > 0]
    return min(values) >= 0 and max(values) >= ratio * min(positive, default=1)


def _numeric_axis(axes: Any, values: list[float]) -> None:
    crowded_low = values[(len(values) - 1) // 2] < values[-1] / 3
    if crowded_low and _is_wide(values, 8):
        if values[0] > 0:
            axes.set_xscale("log")
        else:
            axes.set_xscale("symlog", linthresh=values[1], linscale=0.7)
        axes.xaxis.set_minor_locator(NullLocator())
    if len(values) <= _MAX_TICKS and sum(len(shown(value)) for value in values) <= 26:
        axes.set_xticks(values, [shown(value) for value in values])


def _named_axis(axes: Any, key: str, values: list[Value]) -> None:
    ticks = range(0, len(values), -(-len(values) // (2 * _MAX_TICKS)))
    labels = [style.literal(brief(key, values[tick], 18)) for tick in ticks]
    crowded = len(labels) * max(map(len, labels)) > 44
    axes.set_xticks(ticks, labels, **({"rotation": 35, "ha": "right"} if crowded else {}))
    axes.set_xlim(-0.5, len(values) - 0.5)
    axes.grid(False, axis="x")


def _places(axes: Any, cut: Slice, numeric: bool) -> dict[Value, float]:
    """Sets up the horizontal axis, and says where each value lies on it."""
    values = list(dict.fromkeys(x for curve in cut.curves + cut.floods for x in curve.x))
    if numeric:
        numbers = {value: float(value or 0) for value in values}
        _numeric_axis(axes, sorted(numbers.values()))
        return numbers
    _named_axis(axes, cut.key, values)
    return {value: place for place, value in enumerate(values)}


def _draw(axes: Any, x: list[float], points: list[Point], measure: str, as_band: bool,
          look: dict[str, Any]) -> Any:
    mean, low, high = zip(*(point.estimate(measure) for point in points))
    if as_band:
        axes.fill_between(x, low, high, color=look["color"], alpha=0.2, linewidth=0)
    else:
        axes.vlines(x, low, high, color=look["color"], linewidth=0.9)
    (line,) = axes.plot(x, mean, markevery=-(-len(x) // _MAX_MARKERS), **look)
    short = [(a, b) for a, b, point in zip(x, mean, points) if point.cut_short]
    if short and measure != FAILURES:
        axes.plot(*zip(*short), **look | {"linestyle": "", "markerfacecolor": "white"})
    return line


def fitted_bound(key: str, curve: Curve, measure: str) -> list[float] | None:
    found = [point.bound() for point in curve.points]
    terms = [getattr(bound, measure) for bound in found if bound]
    if key not in bounds.KEYS or len(terms) < len(found) or not is_numeric(curve.x):
        return None
    return bounds.fit(terms, [point.estimate(measure).value for point in curve.points])


def _vertical_axis(axes: Any, curves: list[Curve], measure: str) -> None:
    if measure == FAILURES:
        top = axes.get_ylim()[1]
        axes.set_ylim(-0.03 * top, top)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        return
    means = [point.estimate(measure).value for curve in curves for point in curve.points]
    if min(means) > 0 and _is_wide(means, 12):
        axes.set_yscale("log")
        axes.set_ylim(min(means) / 2, max(means) * 2)
    else:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        style.count_ticks(axes.yaxis)


def against(cut: Slice, measure: str) -> Any:
    axes = style.new_axes(axis_label(cut.key), MEASURES[measure], height=3.2)
    floods = [] if measure == FAILURES else cut.floods
    # Rates are often all zero, so they stand side by side, where each can be seen.
    numeric = is_numeric(x for curve in cut.curves for x in curve.x)
    side_by_side = not numeric or (measure == FAILURES and len(cut.curves) > 1)
    if numeric and side_by_side and max(len(c.x) for c in cut.curves) > 2 * _MAX_TICKS:
        side_by_side = False
    places = _places(axes, cut, not side_by_side)

    looks: list[dict[str, Any]] = [
        {"color": colour, "marker": marker} for colour, marker in zip(_COLOURS, _MARKERS)]
    looks[len(cut.curves):] = [
        {"color": style.GREY, "marker": "x+1234|_"[index % 8], "zorder": 1.5,
         "linestyle": (0, _FLOOD_DASHES[index % 4]), "linewidth": 0.9}
        for index in range(len(floods))]
    entries, has_bound = [], False
    for index, (curve, look) in enumerate(zip(cut.curves + floods, looks)):
        shift = 0.7 * ((index + 0.5) / len(looks) - 0.5) if side_by_side else 0
        x = [places[value] + shift for value in curve.x]
        as_band = not side_by_side and len(x) > 1
        look = look if as_band else look | {"linestyle": ""}
        line = _draw(axes, x, curve.points, measure, as_band, look)
        entries.append((line, curve.label))
        if measure != FAILURES and (bound := fitted_bound(cut.key, curve, measure)):
            axes.plot(x, bound, color=look["color"], **_BOUND)
            has_bound = True
    if has_bound:
        sample = Line2D([], [], color=style.BLACK, **_BOUND)
        entries.append((sample, "Paper's bound, fitted"))
    _vertical_axis(axes, cut.curves + floods, measure)
    style.add_legend(axes, entries)
    return axes.figure


def distribution(point: Point, measure: str) -> Any:
    axes = style.new_axes(MEASURES[measure], "Trials")
    samples = point.samples[measure]
    least, most = min(samples), max(samples)
    margin = max(0.5, 0.05 * most) if least == most else 0.5
    axes.hist(samples, bins=int(min(25, most - least + 2 * margin)), color=style.BLUE,
              range=(least - margin, most + margin), edgecolor="white", linewidth=0.5)
    style.count_ticks(axes.xaxis)
    style.count_ticks(axes.yaxis)
    return axes.figure
