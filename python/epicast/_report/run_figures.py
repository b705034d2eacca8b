# SPDX-License-Identifier: GPL-3.0-or-later
"""One run, from its result: who knew when, and who paid what."""

from collections import Counter
from itertools import accumulate
from typing import Any

from .._sweep.files import Json
from . import style
from .wording import rounded

_STATES = (("informed_at", "Informed", style.BLUE, "-"),
           ("helper_at", "Became a helper", style.GREEN, "--"),
           ("halted_at", "Halted", style.BLACK, ":"))
_MAX_BARS = 64


def spread(result: Json, slots: range | None = None) -> Any:
    axes = style.new_axes("Slots elapsed", "Nodes")
    end, entries = max(result["slots"], 1), []
    for field, label, colour, dashes in _STATES:
        moments = Counter(node[field] for node in result["per_node"]
                          if node.get(field) is not None)
        times = sorted(moments)
        counts = list(accumulate(moments[time] for time in times))
        if times and (slots is None or times[0] < slots.stop):
            (line,) = axes.step([0, *times, 1.03 * end], [0, *counts, counts[-1]],
                                where="post", color=colour, linestyle=dashes)
            entries.append((line, label))
    axes.set_xlim((slots.start, slots.stop) if slots else (0, 1.03 * end))
    axes.set_ylim(0, 1.05 * len(result["per_node"]))
    style.count_ticks(axes.yaxis)
    if slots:
        style.slot_ticks(axes.xaxis)
    else:
        style.count_ticks(axes.xaxis)
    if entries:
        style.add_legend(axes, entries)
    return axes.figure


def energy_by_node(result: Json) -> Any:
    nodes = result["per_node"]
    if len(nodes) > _MAX_BARS:
        axes = style.new_axes("Energy spent", "Nodes")
        axes.hist([node["cost"] for node in nodes], bins=25, color=style.BLUE,
                  edgecolor="white", linewidth=0.5)
    else:
        axes = style.new_axes("Node", "Energy spent")
        index, listens, sends = ([node[field] for node in nodes]
                                 for field in ("node", "listens", "sends"))
        style.add_legend(axes, [
            (axes.bar(index, listens, color=style.SKY), "Listening"),
            (axes.bar(index, sends, bottom=listens, color=style.BLUE), "Sending")])
        axes.set_xlim(min(index) - 0.6, max(index) + 0.6)
    axes.grid(False, axis="x")
    style.count_ticks(axes.xaxis)
    style.count_ticks(axes.yaxis)
    return axes.figure


def energy_against_jammer(result: Json) -> Any:
    axes = style.new_axes("Energy spent", "")
    costs = [result[f"{payer}_cost"] for payer in ("mean_node", "max_node", "jammer")]
    bars = axes.barh(["Mean node", "Busiest node", "Jammer"], costs, height=0.55,
                     color=[style.SKY, style.BLUE, style.RED])
    axes.bar_label(bars, [rounded(cost) for cost in costs], padding=3)
    axes.set_xlim(0, 1.3 * max(*costs, 1))
    axes.grid(False, axis="y")
    style.count_ticks(axes.xaxis)
    return axes.figure
