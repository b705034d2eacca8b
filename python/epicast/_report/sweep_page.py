# SPDX-License-Identifier: GPL-3.0-or-later
"""The report of many trials."""

from collections.abc import Mapping
from functools import partial

from .._sweep.baseline import ALGORITHM, STRATEGY
from .._sweep.table import csv_lines
from . import sweep_figures
from .estimates import Estimate, tail_slope
from .page import MAX_TABLE_ROWS, Page, Picture, Section, Table, listing
from .points import COST, FAILURES, SPREAD, TIME, Point, shared_settings
from .slices import Curve, Slice, is_numeric, slice_along, values_of
from .wording import axis_label, conditions, printable, rounded, setting, shown

SUMMARY_CSV = "summary.csv"
_MAX_KEY_COLUMNS = 2

_CAPTIONS = {
    COST: "Cost: the most slots in which any one node sent or listened. Means, with 95% "
          "confidence intervals.",
    TIME: "Time: slots until the last node halted or, for flood, was informed. Means, "
          "with 95% confidence intervals.",
    SPREAD: "Spread: slots until every node had the message, or the run ended. Means, "
            "with 95% confidence intervals.",
    FAILURES: "Trials in which a node halted uninformed, or the run was ended first. "
              "Exact 95% intervals."}


def _slope(key: str, curve: Curve, measure: str, of_bound: bool) -> str:
    y = (sweep_figures.fitted_bound(key, curve, measure) if of_bound
         else [point.estimate(measure).value for point in curve.points])
    slope = tail_slope([float(x or 0) for x in curve.x], y or [])
    return "–" if slope is None else f"{slope:z.2f}"


def _slopes(cut: Slice) -> Table | None:
    rows = [[curve.label] + [_slope(cut.key, curve, measure, of_bound)
                             for measure in (COST, TIME) for of_bound in (False, True)]
            for curve in cut.curves + cut.floods
            if is_numeric(curve.x) and not curve.is_level]
    rows = [row for row in rows if set(row[1:]) != {"–"}]
    header = ("Log-log slope, upper half of the points", "Cost", "Its bound", "Time",
              "Its bound")
    return Table(header, rows) if rows else None


def _jammers(curves: list[Curve]) -> set[object]:
    return {point.settings.get(STRATEGY) for curve in curves for point in curve.points}


def _none_failed(points: list[Point]) -> str:
    fewest = min(points, key=lambda point: point.trials)
    trials = sum(point.trials for point in points)
    return (f"None of these {shown(trials)} broadcasts failed, so each point's failure "
            f"rate is under {100 * fewest.estimate(FAILURES).high:.3g}% (exact 95% "
            f"interval of {shown(fewest.trials)} trials).")


def _against(cut: Slice) -> Section:
    notes = []
    if cut.held:
        notes.append(f"Drawn at {conditions(cut.held)}; choose other values with --at.")
    if any(sweep_figures.fitted_bound(cut.key, curve, COST) for curve in cut.curves):
        notes.append("A dotted line is the paper's bound. The paper leaves its constants "
                     "open, so they are fitted here: compare the shapes.")
    if cut.curves[0].points[0].prediction:
        notes.append("Markers are measured. The line is the simulator's mean, and the "
                     "pale bar holds nine of its trials in ten.")
    if _jammers(cut.floods) - _jammers(cut.curves):
        notes.append("Flood has no halting rule for this jammer to aim at, so it meets "
                     "one that blocks the message instead: their spreads do not compare.")
    drawn = [point for curve in cut.curves for point in curve.points]
    has_failures = any(point.failures for point in drawn)
    if has_failures:
        notes.append("A hollow marker includes runs that failed or were cut short, so it "
                     "lies too low.")
    else:
        notes.append(_none_failed(drawn))
    pictures = [Picture(f"{measure} against {cut.key}", caption,
                        partial(sweep_figures.against, cut, measure))
                for measure, caption in _CAPTIONS.items()
                if measure != FAILURES or has_failures]
    if sweep_figures.has_panels(cut):
        pictures.append(Picture(
            f"bounds against {cut.key}", "Each curve's time and cost, beside its bounds.",
            partial(sweep_figures.by_curve, cut), wide=True))
    title = f"Against {printable(cut.key)}"
    return Section(title, " ".join(notes), pictures, _slopes(cut))


def _distributions(point: Point) -> Section:
    return Section("Variation between trials", pictures=[
        Picture(f"{measure} distribution", f"How {measure} varied between the trials.",
                partial(sweep_figures.distribution, point, measure))
        for measure in (COST, TIME)])


def with_margin(mean: Estimate) -> str:
    margin = mean.high - mean.value
    spread = f" ±\N{NO-BREAK SPACE}{rounded(margin)}" if margin else ""
    return rounded(mean.value) + spread


def _row(point: Point, keys: list[str], with_failures: bool) -> list[str]:
    varied = {key: point.varied[key] for key in keys}
    rate = point.estimate(FAILURES)
    failures = [shown(point.outcomes["uninformed_halt"]), shown(point.cut_short),
                f"{100 * rate.low:.3g} to {100 * rate.high:.3g}%"]
    return [printable(point.variant),
            *([conditions(varied)] if len(keys) > _MAX_KEY_COLUMNS
              else map(setting, varied.values())),
            shown(point.trials), with_margin(point.estimate(COST)),
            with_margin(point.estimate(TIME)), rounded(point.mean_jammer_cost),
            *(failures if with_failures else [])]


def _every_point(points: list[Point]) -> Section:
    keys = [key for key in points[0].varied if key != ALGORITHM]
    named = ["Settings"] if len(keys) > _MAX_KEY_COLUMNS else list(map(axis_label, keys))
    failed = any(point.failures for point in points)
    header = ["Variant", *named, "Trials", "Cost", "Slots", "Jammer spent",
              *(["Uninformed halts", "Ended early", "Failure rate"] if failed else [])]
    unseen: list[list[str]] = [[]] * (len(points) - MAX_TABLE_ROWS)
    rows = [_row(point, keys, failed) for point in points[:MAX_TABLE_ROWS]] + unseen
    text = f"Means and 95% intervals; also in {SUMMARY_CSV}."
    return Section("Every point", text if failed else f"{text} {_none_failed(points)}",
                   table=Table(header, rows, 1 + len(named)))


def _summary_csv(points: list[Point]) -> str:
    measures = {COST: "max_node_cost", TIME: "slots", SPREAD: "slots_to_inform_all",
                FAILURES: "failure_rate"}
    ends = ("", "_low", "_high")
    header = [*points[0].varied, "variant", "trials", "failures", "jammer_cost",
              *(name + end for name in measures.values() for end in ends)]
    return csv_lines([header]) + csv_lines(
        [*point.varied.values(), point.variant, point.trials, point.failures,
         point.mean_jammer_cost,
         *(number for measure in measures for number in point.estimate(measure))]
        for point in points)


def sweep_page(title: str, points: list[Point], baseline: list[Point],
               facts: Mapping[str, str]) -> Page:
    keys = [key for key in points[0].varied if len(values_of(points, key)) > 1]
    # Quantities come first: they make the curves that a reader came for.
    keys.sort(key=lambda key: not is_numeric(values_of(points, key)))
    sections = [_against(slice_along(key, points, baseline)) for key in keys]
    sections = (sections or [_distributions(points[0])]) + [
        _every_point(points),
        listing("Settings", "In force at every point.", shared_settings(points))]
    counts = {"Points": len(points), "Trials": sum(point.trials for point in points),
              "Failed broadcasts": sum(point.failures for point in points)}
    facts = {name: shown(count) for name, count in counts.items()} | dict(facts)
    return Page(title, facts, sections, attachments={SUMMARY_CSV: _summary_csv(points)})
