# SPDX-License-Identifier: GPL-3.0-or-later
"""One run, from its trace: what happened on each channel in each slot."""

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, Normalize, PowerNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from . import style
from .trace import COLLISION, JAM, LISTEN, MAX_ROWS, SEND, SlotEvents, Trace

_JAMMED = "#f6c9a8"
_MARKS = (("Listen", ".", style.GREY, 3.5, SlotEvents.listened),
          ("Send", "s", style.BLUE, 3.6, SlotEvents.lone_sends),
          ("Collision", "X", style.BLACK, 5.5, SlotEvents.collisions),
          ("Message heard", "*", style.GREEN, 10, SlotEvents.deliveries))


def _grid(trace: Trace, kind: str) -> NDArray[np.float64]:
    """The counts of one kind, by channel bin and slot bin."""
    bins = trace.bins
    columns = 1 + max((column for _, column, _ in bins.counts), default=0)
    grid = np.zeros((-(-trace.channels // bins.channels_each), columns))
    for (counted, column, row), count in bins.counts.items():
        if counted == kind:
            grid[row, column] = count
    return grid


def _paint(axes: Any, grid: NDArray[np.float64], extent: tuple[float, ...], colour: str,
           norm: Any) -> Any:
    shades = LinearSegmentedColormap.from_list("", ["white", colour])
    axes.grid(False)
    style.count_ticks(axes.yaxis)
    return axes.imshow(grid, cmap=shades, norm=norm, origin="lower", aspect="auto",
                       interpolation="none", extent=extent)


def whole_run(trace: Trace) -> Any:
    bins = trace.bins
    figure = Figure(figsize=(style.PAGE, 4.2), layout="constrained")
    panels = figure.subplots(3, sharex=True)
    for axes, (kind, title, colour) in zip(panels, (
            (JAM, "Jamming", style.RED), (SEND, "Sends", style.BLUE),
            (COLLISION, "Collisions", style.BLACK))):
        grid = _grid(trace, kind)
        rows, columns = grid.shape
        extent = (0, columns * bins.slots_each, -0.5, rows * bins.channels_each - 0.5)
        density = grid / (bins.slots_each * bins.channels_each)
        # The root keeps wide, sparse phases visible beside narrow, busy ones.
        norm = (Normalize(0, 1) if kind == JAM
                else PowerNorm(0.5, 0, float(density.max()) or 1))
        image = _paint(axes, density, extent, colour, norm)
        axes.set_ylabel("Channel")
        axes.set_title(f"{title}: {grid.sum():,.0f}", loc="left", pad=3)
        figure.colorbar(image, ax=axes, pad=0.01, aspect=9, label="per slot",
                        ticks=MaxNLocator(3))
    panels[-1].set(xlabel="Slot", xlim=(0, trace.end))
    style.count_ticks(panels[-1].xaxis)
    return figure


def close_up(trace: Trace) -> Any:
    window = trace.window
    channels = max((events.width() for events in trace.close_up), default=1)
    each = -(-channels // MAX_ROWS)
    rows = -(-channels // each)
    axes = style.new_axes("Slot", "Channel", style.PAGE, min(1.3 + 0.11 * rows, 4.5))
    jammed = np.zeros((rows, len(window)))
    for events in trace.close_up:
        for channel in events.jammed:
            jammed[channel // each, events.slot - window.start] += 1 / each
    extent = (window.start - 0.5, window.stop - 0.5, -0.5, rows * each - 0.5)
    _paint(axes, jammed, extent, _JAMMED, Normalize(0, 1))
    entries: list[tuple[Any, str]] = [(Patch(color=_JAMMED), "Jammed")]

    for label, marker, colour, size, channels_of in _MARKS:
        cells = [(events.slot, channel)
                 for events in trace.close_up for channel in channels_of(events)]
        (line,) = axes.plot(*np.reshape(cells, (-1, 2)).T, marker, color=colour,
                            markersize=size, markeredgewidth=0)
        entries.append((line, label))
    axes.set(xlim=extent[:2], ylim=extent[2:])
    style.slot_ticks(axes.xaxis)
    style.add_legend(axes, entries)
    return axes.figure


def energy_over_time(trace: Trace) -> Any:
    axes = style.new_axes("Slots elapsed", "Energy spent so far")
    nodes = max(trace.result["nodes"], 1)
    spent = {"Jammer": (_grid(trace, JAM), style.RED, "--"),
             "Mean node": ((_grid(trace, SEND) + _grid(trace, LISTEN)) / nodes,
                           style.BLUE, "-")}
    entries = []
    for label, (grid, colour, dashes) in spent.items():
        total = np.concatenate([[0], grid.sum(axis=0).cumsum()])
        slots = np.arange(len(total), dtype=float) * trace.bins.slots_each
        (line,) = axes.plot(np.minimum(slots, trace.result["slots"]), total, dashes,
                            color=colour)
        entries.append((line, label))
    axes.set(xlim=(0, None), ylim=(0, None))
    style.count_ticks(axes.xaxis)
    style.count_ticks(axes.yaxis)
    style.add_legend(axes, entries)
    return axes.figure
