# SPDX-License-Identifier: GPL-3.0-or-later
"""Cost, time and failures against one varied key."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._sweep.baseline import ALGORITHM
from . import bounds, style
from .overlap import interleave
from .points import COST, FAILURES, SPREAD, TIME, Point
from .slices import Curve, Slice, is_numeric
from .wording import axis_label
from .x_axis import XAxis, spans

Look = dict[str, Any]

MEASURES = {COST: "Energy of the busiest node", TIME: "Slots until all have halted",
            SPREAD: "Slots until all are informed", FAILURES: "Failed broadcasts"}

_COLOURS = (style.BLUE, style.SKY, style.RED, style.ORANGE, style.GREEN, style.PURPLE,
            style.BLACK, style.BROWN)
_MARKERS = "os^vDPX*"
_FIRST_LOOK = {"multicast": 0, "adv": 2, "core": 4, "confirmed": 6}
_BOUND = {"linestyle": (0, (1, 1.4)), "linewidth": 1.0}
_PREDICTION = {"linewidth": 0.9, "alpha": 0.6, "zorder": 1.6}
_MAX_MARKERS = 40
_PANELS_ACROSS = 3


def _looks(curves: list[Curve]) -> list[Look]:
    """An algorithm keeps its pair of colours in every figure, where it can. The second
    of a pair is dashed and smaller, since the two often coincide."""
    free, looks = list(range(len(_COLOURS))), []
    for curve in curves:
        wanted = _FIRST_LOOK.get(str(curve.points[0].settings.get(ALGORITHM)), 0)
        index = next((index for index in free if index >= wanted), free[0])
        free.remove(index)
        weight: Look = ({"markersize": 2.8, "linestyle": (0, (3.5, 2.5))} if index % 2
                        else {"markersize": 4.8})
        looks.append({"color": _COLOURS[index], "marker": _MARKERS[index]} | weight)
    return looks


def _flood_look(index: int) -> Look:
    return {"color": style.GREY, "marker": "x+1234|_"[index % 8], "markersize": 6.5,
            "markeredgewidth": 0.8, "linewidth": 0.8, "zorder": 1.5}


def _draw(axes: Any, x: list[float], points: list[Point], measure: str, as_band: bool,
          look: Look) -> Any:
    mean, low, high = zip(*(point.estimate(measure) for point in points))
    if as_band:
        axes.fill_between(x, low, high, color=look["color"], alpha=0.2, linewidth=0)
        look = look | {"markevery": -(-len(x) // _MAX_MARKERS)}
    else:
        axes.vlines(x, low, high, color=look["color"], linewidth=0.7, alpha=0.7)
        axes.plot([*x, *x], low + high, "_", color=look["color"], markersize=2.5)
        look = look | {"linestyle": "", "markersize": 3 if len(x) > 8 else 4.8}
    (line,) = axes.plot(x, mean, **look)
    short = [(a, b) for a, b, point in zip(x, mean, points) if point.understates()]
    if short and measure != FAILURES:
        hollow = {"linestyle": "", "markevery": 1, "markerfacecolor": "white"}
        axes.plot(*zip(*short), **look | hollow)
    return line


def _draw_prediction(axes: Any, x: list[float], points: list[Point], measure: str,
                     joined: bool, look: Look) -> None:
    """The mean, in the range that holds nine trials in ten."""
    colour = look["color"]
    mean = [point.estimate(measure).value for point in points]
    if joined and len(x) > 1:
        axes.plot(x, mean, color=colour, **_PREDICTION)
    else:
        axes.plot(x, mean, "_", color=colour, markersize=14, alpha=0.6, zorder=1.6)
    if measure != FAILURES:
        low, high = zip(*(np.percentile(point.samples[measure], [5, 95])
                          for point in points))
        axes.vlines(x, low, high, color=colour, linewidth=7, alpha=0.18, zorder=1.4)


def fitted_bound(key: str, curve: Curve, measure: str) -> list[float] | None:
    if measure not in bounds.Bound._fields or curve.points[0].prediction:
        return None
    found = [point.bound() for point in curve.points]
    terms = [getattr(bound, measure) for bound in found if bound]
    if key not in bounds.KEYS or len(terms) < len(found) or not is_numeric(curve.x):
        return None
    return bounds.fit(terms, [point.estimate(measure).value for point in curve.points])


def _bound_entry() -> tuple[Any, str]:
    return Line2D([], [], color=style.BLACK, **_BOUND), "Paper's bound, fitted"


def _rate_axis(axes: Any, highs: list[float]) -> None:
    """Where rates differ widely: logarithmic, with a linear foot that holds 0."""
    if spans(highs, 30):
        foot = 10.0 ** math.floor(math.log10(min(highs)))
        axes.set_yscale("symlog", linthresh=foot, linscale=0.6)
        axes.set_ylim(-0.15 * foot, 1.5 * max(highs))
    else:
        axes.set_ylim(-0.03 * max(highs), 1.05 * max(highs))
    axes.yaxis.set_major_formatter(lambda rate, _: f"{100 * rate:zg}%")


def _vertical_axis(axes: Any, curves: list[Curve], measure: str) -> None:
    estimates = [each.estimate(measure) for curve in curves for point in curve.points
                 for each in (point, point.prediction) if each]
    means = [estimate.value for estimate in estimates]
    if measure == FAILURES:
        _rate_axis(axes, [estimate.high for estimate in estimates])
    elif min(means) > 0 and spans(means, 12):
        axes.set_yscale("log")
        axes.set_ylim(min(means) / 2, max(means) * 2)
    else:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        style.count_ticks(axes.yaxis)


def has_panels(cut: Slice) -> bool:
    """More than two bounds would crowd one figure, so by_curve() shows them."""
    return sum(1 for curve in cut.curves if fitted_bound(cut.key, curve, COST)) > 2


def _draw_level(axes: Any, point: Point, measure: str, place: float, look: Look) -> Any:
    """A line across the axes, with one marker at a share `place` of their width."""
    level = point.estimate(measure).value
    (line,) = axes.plot([0, place, 1], [level] * 3, markevery=[1], scalex=False,
                        transform=axes.get_yaxis_transform(), **look)
    axes.update_datalim([(0, level)], updatex=False)
    return line


def against(cut: Slice, measure: str) -> Any:
    axes = style.new_axes(axis_label(cut.key), MEASURES[measure], height=3.2)
    is_rate = measure == FAILURES
    curves = cut.curves + ([] if is_rate else cut.floods)
    looks = _looks(cut.curves) + [_flood_look(index) for index in range(len(cut.floods))]
    x_axis = XAxis(axes, cut.key, [x for curve in curves for x in curve.x])
    # Rates are often zero, so they stand side by side, where each can be seen.
    side_by_side = is_rate or not x_axis.numeric
    varying = [curve for curve in curves if not curve.is_level]

    entries, joined, has_bound, has_prediction = [], [], False, False
    for index, (curve, look) in enumerate(zip(curves, looks)):
        if curve.is_level:
            place = 0.04 + 0.05 * (index - len(cut.curves))
            line = _draw_level(axes, curve.points[0], measure, place, look)
            entries.append((line, curve.label))
            continue
        shift = 0.6 * ((varying.index(curve) + 0.5) / len(varying) - 0.5)
        x = x_axis.places(curve.x, shift if side_by_side else 0)
        predictions = [point.prediction for point in curve.points if point.prediction]
        if len(predictions) == len(x):
            _draw_prediction(axes, x, predictions, measure, not side_by_side, look)
            has_prediction = True
        as_band = len(x) > 1 and not side_by_side and not predictions
        line = _draw(axes, x, curve.points, measure, as_band, look)
        entries.append((line, curve.label))
        joined += [line] if as_band else []
        if not has_panels(cut) and (bound := fitted_bound(cut.key, curve, measure)):
            axes.plot(x, bound, color=look["color"], **_BOUND)
            has_bound = True
    if has_bound:
        entries.append(_bound_entry())
    if has_prediction:
        entries.append((Line2D([], [], color=style.BLACK, **_PREDICTION), "Simulator"))
    axes.autoscale_view(scalex=False)
    _vertical_axis(axes, curves, measure)
    style.add_legend(axes, entries)
    interleave(axes, joined)
    return axes.figure


def by_curve(cut: Slice) -> Any:
    """A panel for each curve, where its bounds can be told from its neighbours'."""
    rows = -(-len(cut.curves) // _PANELS_ACROSS)
    figure = Figure(figsize=(style.PAGE, 0.3 + 2.2 * rows), layout="constrained")
    figure.get_layout_engine().set(hspace=0.08)
    looks = {TIME: {"color": style.RED, "marker": "s"},
             COST: {"color": style.BLUE, "marker": "o"}}
    first, entries, panels = None, {}, []
    for index, curve in enumerate(cut.curves):
        axes = figure.add_subplot(rows, _PANELS_ACROSS, index + 1, sharey=first)
        first = first or axes
        axes.set(title=style.literal(curve.label), xlabel=axis_label(cut.key),
                 yscale="log", ylabel="" if index % _PANELS_ACROSS else "Slots")
        x = XAxis(axes, cut.key, curve.x).places(curve.x)
        lines = [_draw(axes, x, curve.points, measure, True, look)
                 for measure, look in looks.items()]
        panels.append((axes, lines))
        for measure, line in zip(looks, lines):
            entries[MEASURES[measure]] = line
            if bound := fitted_bound(cut.key, curve, measure):
                axes.plot(x, bound, color=style.BLACK, **_BOUND)
    style.add_legend(first, [(line, label) for label, line in entries.items()]
                     + [_bound_entry()])
    for axes, lines in panels:
        interleave(axes, lines)
    return figure


def distribution(point: Point, measure: str) -> Any:
    axes = style.new_axes(MEASURES[measure], "Trials")
    samples = point.samples[measure]
    predicted = point.prediction.samples[measure] if point.prediction else samples[:0]
    least, most = min(samples + predicted), max(samples + predicted)
    margin = max(0.5, 0.05 * most) if least == most else 0.5
    _, bins, bars = axes.hist(
        samples, bins=int(min(25, most - least + 2 * margin)), color=style.BLUE,
        range=(least - margin, most + margin), edgecolor="white", linewidth=0.5)
    if predicted:
        counts = np.histogram(predicted, bins)[0] * len(samples) / len(predicted)
        outline = axes.stairs(counts, bins, color=style.BLACK)
        style.add_legend(axes, [(bars, "Measured"), (outline, "Simulator")])
    style.count_ticks(axes.xaxis)
    style.count_ticks(axes.yaxis)
    return axes.figure
