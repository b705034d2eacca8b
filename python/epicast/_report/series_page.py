# SPDX-License-Identifier: GPL-3.0-or-later
"""The report of a series of superframes. It keeps a few numbers of each."""

from array import array
from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import Any

from .._sweep.files import Json
from . import style, sweep_figures
from .page import MAX_TABLE_ROWS, Page, Picture, Section, Table, listing
from .points import COST, SPREAD, TIME, Point
from .run_page import remarks
from .wording import printable, rounded, shown

_HEADER = ("Superframe", "Source", "Outcome", "Message", "Informed", "Slots",
           "Busiest node", "Jammer")


def is_series(results: Iterable[Json]) -> bool:
    """Whether they are the superframes of one run."""
    run, last = None, -1
    for result in results:
        own = result.get("trial"), result["scenario"]
        if result.get("superframe") is None or result["superframe"] <= last or (
                run and own != run):
            return False
        run, last = own, result["superframe"]
    return True


def _message_text(message: Json) -> str:
    if not message:
        return "–"
    parts = [f"#{shown(message.get('sequence'))}", f"{shown(message.get('bytes'))} B"]
    if message.get("attempt") not in (None, 1):
        parts.append(f"try {shown(message['attempt'])}")
    if message.get("confirmed") is not None:
        parts.append("confirmed" if message["confirmed"] else "unconfirmed")
    return ", ".join(parts)


class Series:
    def __init__(self, first: Json) -> None:
        self.point = Point(first)
        self.index, self.jammer_cost, self.failed = array("d"), array("d"), array("b")
        self.rows: list[list[str]] = []
        self.messages: Counter[str] = Counter()
        self.radio: Counter[str] = Counter()
        self.remarks: dict[str, None] = {}
        self.add(first)

    def add(self, result: Json) -> None:
        self.point.add(result)
        self.index.append(result["superframe"])
        self.jammer_cost.append(result["jammer_cost"])
        self.failed.append(result["outcome"] != "success")
        message = result.get("message") or {}
        if message.get("attempt"):
            self.messages["repeats"] += message["attempt"] != 1
            self.messages["sent"] += message.get("confirmed") is not False
        if isinstance(radio := result.get("radio"), dict):
            self.radio.update({name: count for name, count in radio.items()
                               if isinstance(count, int)})
        if len(self.rows) < MAX_TABLE_ROWS:
            self.remarks.update(dict.fromkeys(remarks(result)))
            self.rows.append([
                shown(result["superframe"]), shown(result.get("source")),
                printable(result["outcome"].replace("_", " ")), _message_text(message),
                f"{result['informed']:,} of {result['nodes']:,}", shown(result["slots"]),
                rounded(result["max_node_cost"]), rounded(result["jammer_cost"])])


def _over_time(series: Series, label: str, curves: list[tuple[str, Any, str]]) -> Any:
    axes = style.new_axes("Superframe", label, style.PAGE, 2.4)
    marker = "o" if len(series.index) <= 150 else ""
    entries = [(axes.plot(series.index, values, color=colour, marker=marker, markersize=3,
                          linewidth=0.9)[0], name) for name, values, colour in curves]
    failed = [index for index, fails in zip(series.index, series.failed) if fails]
    if failed:
        entries.append((axes.bar(failed, 1, width=1, color=style.PALE, zorder=0.5,
                                 transform=axes.get_xaxis_transform()), "Failed"))
    axes.set_ylim(0, 1.08 * max(max(max(values) for _, values, _ in curves), 1))
    style.slot_ticks(axes.xaxis)
    style.count_ticks(axes.yaxis)
    style.add_legend(axes, entries)
    return axes.figure


def _course(series: Series) -> Section:
    samples = series.point.samples
    energy = [("Jammer", series.jammer_cost, style.RED),
              ("Busiest node", samples[COST], style.BLUE)]
    time = [("Until all have halted", samples[TIME], style.BLACK),
            ("Until all are informed", samples[SPREAD], style.GREEN)]
    pictures = [
        Picture("energy by superframe", "The busiest node's energy beside the jammer's.",
                partial(_over_time, series, "Energy spent", energy), wide=True),
        Picture("time by superframe", "Slots from the superframe's start.",
                partial(_over_time, series, "Slots", time), wide=True)]
    return Section("Superframe by superframe", "Each holds one broadcast, from a fresh "
                   "state. A grey band marks one that failed or was cut short.", pictures)


def series_page(title: str, results: Iterable[Json]) -> Page:
    rest = iter(results)
    series = Series(next(rest))
    for result in rest:
        series.add(result)
    point = series.point
    unseen: list[list[str]] = [[]] * (point.trials - len(series.rows))
    sections = [
        _course(series),
        Section("Variation between superframes", pictures=[
            Picture(f"{measure} distribution", f"How {measure} varied.",
                    partial(sweep_figures.distribution, point, measure))
            for measure in (COST, SPREAD)]),
        Section("Every superframe", table=Table(_HEADER, series.rows + unseen, 4))]
    if series.radio:
        sections.append(listing("Radio", "Where the radio departed from the slot model, "
                                "in all superframes together.", series.radio))
    sections.append(listing("Settings", "In force in this run.", point.settings))
    facts = {"Variant": printable(point.variant), "Superframes": shown(point.trials),
             "Failed": shown(point.failures)}
    if series.messages:
        facts |= {"Messages sent": shown(series.messages["sent"]),
                  "Repeats": shown(series.messages["repeats"])}
    return Page(title, facts, sections, list(series.remarks))
