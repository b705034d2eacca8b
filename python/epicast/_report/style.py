# SPDX-License-Identifier: GPL-3.0-or-later
"""The look that all figures share: one column of a paper, legible in grey."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from .wording import printable

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
GREEN, PURPLE, BLUE, SKY = "#009e73", "#cc79a7", "#0072b2", "#56b4e9"
RED, ORANGE, BROWN, BLACK = "#d55e00", "#e69f00", "#7f5a2a", "#1a1a1a"
GREY, PALE = "#777777", "#d9d9d9"

COLUMN, PAGE = 4.2, 8.6
_LEGEND_ROW = 0.165

matplotlib.rcdefaults()
matplotlib.rcParams.update({
    "font.size": 8.5, "legend.fontsize": 7.5, "axes.titlesize": 8.5,
    "axes.spines.top": False, "axes.spines.right": False, "axes.linewidth": 0.6,
    "axes.grid": True, "axes.axisbelow": True, "grid.color": "#ebebeb",
    "grid.linewidth": 0.6, "lines.linewidth": 1.2, "lines.markersize": 3.8,
    "legend.frameon": False, "legend.columnspacing": 1.2,
    # Publishers refuse the default Type 3 fonts.
    "pdf.fonttype": 42,
    "svg.hashsalt": "epicast"})


def literal(text: str) -> str:
    """Keeps matplotlib from reading users' text as mathematics."""
    return printable(text).replace("$", r"\$")


def new_axes(x_label: str, y_label: str, width: float = COLUMN, height: float = 3) -> Any:
    axes = Figure(figsize=(width, height), layout="constrained").add_subplot()
    axes.set(xlabel=literal(x_label), ylabel=literal(y_label))
    return axes


def count_ticks(axis: Any) -> None:
    """Whole numbers, as 500, 20k or 3M."""
    axis.set_major_locator(
        MaxNLocator(7, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter(EngFormatter(sep=""))


def slot_ticks(axis: Any) -> None:
    """Whole numbers in full, for a short range far from 0."""
    axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    axis.set_major_formatter("{x:,.0f}")


def _legend_inches(labels: Sequence[str], columns: int) -> float:
    lengths = np.array_split([len(label) for label in labels], columns)
    return sum(0.48 + 0.056 * int(column.max()) for column in lengths)


def add_legend(axes: Any, entries: Sequence[tuple[Any, str]]) -> None:
    """Puts the legend in a strip added below, where it can hide no data."""
    figure = axes.figure
    width, height = figure.get_size_inches()
    labels = [label for _, label in entries]
    columns = max((count for count in range(1, len(labels) + 1)
                   if _legend_inches(labels, count) <= width), default=1)
    width = max(width, _legend_inches(labels, 1))
    strip = _LEGEND_ROW * -(-len(entries) // columns) + 0.1
    figure.set_size_inches(width, height + strip)
    share = strip / (height + strip)
    figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))
    # The space keeps a label that starts with "_" from being left out.
    figure.legend([handle for handle, _ in entries],
                  [" " + literal(label) for label in labels],
                  loc="lower center", ncols=columns, handletextpad=0.3, borderaxespad=0.2)


def rendered(figure: Any, suffix: str) -> bytes:
    """The same figure always gives the same bytes."""
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=suffix, dpi=220, metadata=undated.get(suffix))
    # The layout is settled now, and finding it again would double the work.
    figure.set_layout_engine("none")
    return stream.getvalue()
