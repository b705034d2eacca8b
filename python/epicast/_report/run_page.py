# SPDX-License-Identifier: GPL-3.0-or-later
"""The report of one run."""

from functools import partial

from .._sweep.files import Json
from .._sweep.table import flatten
from . import run_figures, trace_figures
from .page import Page, Picture, Section, Table, listing
from .trace import Trace
from .wording import printable, rounded, shown

_NODE_COLUMNS = {
    "node": "Node", "informed_at": "Informed at", "helper_at": "Helper at",
    "halted_at": "Halted at", "confirmed": "Confirmed", "cost": "Cost", "sends": "Sends",
    "listens": "Listens",
    "silence": "Silence", "messages": "Messages", "beacons": "Beacons", "noise": "Noise"}


def _facts(result: Json) -> dict[str, str]:
    return {"Variant": printable(result["variant"]),
            "Outcome": printable(result["outcome"].replace("_", " ")),
            "Informed": f"{shown(result['informed'])} of {shown(result['nodes'])}",
            "Slots": shown(result["slots"]),
            "Busiest node spent": rounded(result["max_node_cost"]),
            "Jammer spent": rounded(result["jammer_cost"])}


def _spread(result: Json) -> Section:
    pictures = [Picture("spread", "How many nodes had reached each state.",
                        partial(run_figures.spread, result))]
    learned = [at for node in result["per_node"] if (at := node.get("informed_at"))]
    if learned and 5 * (max(learned) - min(learned)) < result["slots"]:
        margin = max((max(learned) - min(learned)) // 8, 3)
        slots = range(max(min(learned) - margin, 0), max(learned) + margin)
        pictures.append(Picture("spread close up", "The slots in which it spread.",
                                partial(run_figures.spread, result, slots)))
    return Section("The spread of the message", pictures=pictures)


def _energy(result: Json, trace: Trace | None) -> Section:
    pictures = [Picture("energy against jammer", "The nodes' energy beside the jammer's.",
                        partial(run_figures.energy_against_jammer, result))]
    if result.get("per_node"):
        pictures.append(Picture("energy by node", "What each node spent; node "
                                f"{shown(result.get('source', 0))} is the source.",
                                partial(run_figures.energy_by_node, result)))
    if trace:
        pictures.append(Picture("energy over time", "The totals as the run went on.",
                                partial(trace_figures.energy_over_time, trace)))
    return Section("Energy", "A node pays 1 for a slot in which it sends or listens. The "
                   "jammer pays 1 for each channel that it jams in a slot.", pictures)


def channel_maps(trace: Trace) -> Section:
    first, last = trace.window[0], trace.window[-1]
    return Section("Slots and channels", pictures=[
        Picture("channel map close up",
                f"Slots {first:,} to {last:,}; choose others with --slots. A collision "
                "is two or more senders on one channel.",
                partial(trace_figures.close_up, trace), wide=True),
        Picture("channel map",
                f"The whole run, in columns of {trace.bins.slots_each:,} slots.",
                partial(trace_figures.whole_run, trace), wide=True)])


def _nodes(result: Json) -> Section:
    nodes = result["per_node"]
    fields = [field for field in _NODE_COLUMNS
              if any(node.get(field) is not None for node in nodes)]
    header = [_NODE_COLUMNS[field] for field in fields]
    rows = [["–" if node.get(field) is None else shown(node[field]) for field in fields]
            for node in nodes]
    return Section("Every node", "Times are slots elapsed. The last columns count what "
                   "the node heard.", table=Table(header, rows, text_columns=0))


def remarks(result: Json) -> list[str]:
    """What a reader must know to read the figures rightly."""
    def listed(field: str) -> list[str]:
        value = result.get(field)
        return list(map(shown, value)) if isinstance(value, list) else []

    found = [f"Warning: {warning}." for warning in listed("warnings")]
    if result.get("fault"):
        found.append(f"Fault: {shown(result['fault'])}.")
    if unheard := listed("unheard"):
        found.append(f"The source never heard these nodes: {', '.join(unheard)}.")
    if controls := listed("live_controls"):
        found.append(f"Changed by live controls: {', '.join(controls)}.")
    if result.get("jammer_cost_measured"):
        found.append("The jammer's energy is measured from her samples.")
    return found


def run_page(title: str, result: Json, trace: Trace | None = None) -> Page:
    detailed = bool(result.get("per_node"))
    sections = [_spread(result)] if detailed else []
    sections.append(_energy(result, trace))
    if trace:
        sections.append(channel_maps(trace))
    if detailed:
        sections.append(_nodes(result))
    for field, text in (("invariants", "What the paper's proofs rely on."),
                        ("radio", "Where the radio departed from the slot model.")):
        counts = result.get(field)
        if isinstance(counts, dict) and any(n is not None for n in counts.values()):
            sections.append(listing(field.capitalize(), text, flatten(counts)))
    sections.append(listing("Settings", "In force in this run.", result["scenario"]))
    page = Page(title, _facts(result), sections)
    if result.get("node") is not None:
        page.notices.append(f"This is what node {result['node']} saw. Give the other "
                            "nodes' results as well to see the whole run.")
    page.notices += remarks(result)
    if not detailed:
        page.notices.append("This result has totals only. For each node's story and the "
                            "map of channels, report the file that --trace FILE writes.")
    return page
