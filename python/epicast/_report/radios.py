# SPDX-License-Identifier: GPL-3.0-or-later
"""What a sweep on radios adds to its report: the prediction, links and radios."""

from collections import Counter, defaultdict
from pathlib import Path

from .._sweep.files import Json, check_format, read_records
from .._sweep.store import LOST, PREDICTION_JSONL, RESULTS_JSONL, SURVEYS_JSONL
from .page import Page, Section, Table
from .points import COST, TIME, Point, gather
from .results import read_results
from .sweep_page import with_margin
from .wording import conditions, printable, rounded, shown

_COUNTS = {"late_bursts": "Late bursts", "underflows": "Underflows",
           "overflows": "Overflows", "listens_lost": "Listens lost",
           "listens_without_time": "Listens without the time",
           "time_sends": "Sends for time", "time_listens": "Listens for time"}
_PEAKS = {"time_lock_s": "Lock (s)", "max_time_uncertainty_us": "Uncertainty (µs)",
          "max_timing_error_us": "True error (µs)"}
_MAX_CAUSES = 5


def add_predictions(points: list[Point], folder: Path) -> None:
    if (folder / PREDICTION_JSONL).exists():
        twins = {tuple(point.varied.items()): point
                 for point in gather(read_results(folder / PREDICTION_JSONL))}
        for point in points:
            point.prediction = twins.get(tuple(point.varied.items()))


def _beside_prediction(points: list[Point]) -> Section:
    rows = [[conditions(point.varied) or printable(point.variant), shown(point.trials),
             *(with_margin(each.estimate(measure)) for measure in (COST, TIME)
               for each in (point, point.prediction))]
            for point in points if point.prediction]
    return Section("Beside the simulator", "Means and 95% intervals. The simulator has "
                   "the same channels, lookahead and superframes, and perfect radios.",
                   table=Table(("Point", "Trials", "Cost", "Predicted", "Slots",
                                "Predicted"), rows))


def _figures_by_radio(row: Json) -> dict[str, Json]:
    figures = {f"node {shown(node.get('node'))}": node.get("radio") or {}
               for node in row.get("per_node") or ()}
    hers = {name.removeprefix("jammer_"): value for name, value
            in (row.get("radio") or {}).items() if name.startswith("jammer_")}
    return figures | ({"the jammer": hers} if hers else {})


def _gains_by_radio(row: Json) -> dict[str, str]:
    """None in a rehearsal, whose radios have the scenario's."""
    gains = {f"node {shown(node.get('node'))}":
             f"RX {shown(usrp.get('rx_gain_db'))}, TX {shown(usrp.get('tx_gain_db'))}"
             for node in row.get("per_node") or () if (usrp := node.get("usrp"))}
    hers = row["scenario"].get("usrp.jammer_gain_db")
    return gains | ({"the jammer": f"TX {shown(hers)}"} if gains and hers is not None
                    else {})


def _place(facts: Json) -> str:
    words = [str(facts[field]) for field in ("host", "device") if facts.get(field)]
    return printable(" ".join(words)) or "virtual"


def _radios(folder: Path, facts: Json) -> Section:
    totals: dict[str, dict[str, float]] = defaultdict(dict)
    gains: dict[str, dict[str, None]] = defaultdict(dict)
    for row in read_results(folder / RESULTS_JSONL):
        for radio, text in _gains_by_radio(row).items():
            gains[radio][text] = None
        for radio, figures in _figures_by_radio(row).items():
            for name, value in figures.items():
                if isinstance(value, (int, float)):
                    before = totals[radio].get(name, 0)
                    totals[radio][name] = (max(before, value) if name in _PEAKS
                                           else before + value)
    names = [name for name in _COUNTS | _PEAKS
             if any(name in each for each in totals.values())]
    rows = [[radio, _place(facts.get(radio, {})),
             *(["; ".join(gains[radio])] if gains else []),
             *(rounded(figures[name]) if name in figures else "–" for name in names)]
            for radio, figures in totals.items()]
    labels = ("Radio", "Where", *(["Gains (dB)"] if gains else []))
    return Section("Each radio", "Faults, and the slots spent on keeping time, in all "
                   "trials together; those slots are not in the protocol's cost. Times "
                   "are the greatest. Only a rehearsal knows the true error.",
                   table=Table((*labels, *((_COUNTS | _PEAKS)[name] for name in names)),
                               rows, len(labels)))


def _links(survey: Json) -> Section:
    levels = {f"Node {node}": row for node, row in enumerate(survey["snr_db"])}
    header = ["From", *(f"At node {node}" for node in range(len(levels)))]
    if survey["jammer_over_nodes_db"]:
        levels["The jammer, over those"] = survey["jammer_over_nodes_db"]
    advice = "".join(f" Advice: {printable(each)}." for each in survey["advice"])
    return Section("Links", "Es/N0 in dB, as last measured before the trials." + advice,
                   table=Table(header, [
                       [name, *("–" if level is None else shown(level) for level in row)]
                       for name, row in levels.items()]))


def lost_trials(folder: Path) -> Counter[str]:
    """By cause."""
    return Counter(shown(row.get("cause"))
                   for _, row in read_records(folder / RESULTS_JSONL)
                   if row.get("outcome") == LOST)


def add_radio_sections(page: Page, points: list[Point], folder: Path,
                       lost: Counter[str]) -> None:
    path = folder / SURVEYS_JSONL
    surveys = [record.value for record in read_records(path)] if path.exists() else []
    sections = [_beside_prediction(points)]
    try:
        for survey in surveys[-1:]:
            check_format(survey, path)
            sections.append(_links(survey))
        sections.append(_radios(folder, surveys[-1]["radios"] if surveys else {}))
    except (KeyError, TypeError, AttributeError):
        raise ValueError(f"{folder}: a radio's figures, or {SURVEYS_JSONL}, are "
                         "damaged") from None
    page.sections[-2:-2] = sections
    if lost:
        causes = "; ".join(f"{count:,}: {cause}"
                           for cause, count in lost.most_common(_MAX_CAUSES))
        page.notices.append(f"Trials lost to a host or a radio, which are left out and "
                            f"are no failures of the protocol: {causes}.")
