# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps curves that coincide from hiding each other, without moving any of them."""

import itertools
from collections.abc import Sequence
from typing import Any

#: As a share of the axes' height: a little over a line's width.
_TOUCHING = 0.008
_DASH = 2.2


def _heights(axes: Any, line: Any) -> dict[float, float]:
    scale = axes.yaxis.get_transform()
    bottom, top = scale.transform(axes.get_ylim())
    x, y = line.get_data()
    return dict(zip(x, (scale.transform(y) - bottom) / (top - bottom)))


def interleave(axes: Any, lines: Sequence[Any]) -> None:
    """Where lines run together, their dashes and their markers take turns. Call it once
    the limits are set and the legend is made."""
    heights = [_heights(axes, line) for line in lines]
    for index, (line, own) in enumerate(zip(lines, heights)):
        groups = [[other for other, theirs in enumerate(heights)
                   if x in theirs and abs(theirs[x] - height) < _TOUCHING]
                  for x, height in own.items()]
        if all(len(group) < 2 for group in groups):
            continue
        x, y = line.get_data()
        shared = [[other for other in left if other in right]
                  for left, right in itertools.pairwise(groups)]
        start = 0
        for group, run in itertools.groupby(shared):
            end = start + len(list(run))
            (stretch,) = axes.plot(x[start:end + 1], y[start:end + 1], scalex=False,
                                   scaley=False, color=line.get_color())
            stretch.update_from(line)
            stretch.set(marker="", zorder=line.get_zorder() - 0.1)
            if len(group) > 1:
                dashes = (_DASH, _DASH * (len(group) - 1))
                stretch.set(linewidth=1.5, linestyle=(_DASH * group.index(index), dashes))
            start = end
        marked = list(enumerate(groups))[::line.get_markevery() or 1]
        line.set(linestyle="", markevery=[
            point for turn, (point, group) in enumerate(marked)
            if group[turn % len(group)] == index])
