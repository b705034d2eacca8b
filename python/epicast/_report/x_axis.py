# SPDX-License-Identifier: GPL-3.0-or-later
"""The horizontal axis of a varied key: linear, logarithmic, or a row of names."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import NullLocator
from numpy.typing import NDArray

from . import style
from .points import Value
from .slices import is_numeric
from .wording import brief

_MAX_NAMES = 18
_LETTERS_ACROSS = 40


def spans(values: Sequence[float], ratio: float) -> bool:
    positive = [value for value in values if value > 0]
    return min(values) >= 0 and max(values) >= ratio * min(positive, default=1)


def _looks_geometric(values: list[float]) -> bool:
    """Whether sorted values would lie more evenly on a logarithmic axis."""
    positive = [value for value in values if value > 0]
    if len(positive) < 3 or not spans(values, 4):
        return spans(values, 10)
    linear, logarithmic = np.diff(positive), np.diff(np.log(positive))
    return bool(logarithmic.max() / logarithmic.sum() < linear.max() / linear.sum())


class XAxis:
    def __init__(self, axes: Any, key: str, values: Sequence[Value]) -> None:
        self._axes, self._key = axes, key
        self.numeric = is_numeric(values)
        self._places = {value: float(value or 0) if self.numeric else place
                        for place, value in enumerate(dict.fromkeys(values))}
        if self.numeric:
            self._set_numbers(sorted(self._places.values()))
        else:
            self._set_names(list(self._places))

    def places(self, values: Sequence[Value], shift: float = 0) -> list[float]:
        """Where values lie, when moved by a share of the gap between neighbours."""
        scale = self._axes.xaxis.get_transform()
        every = self._spaced()
        gap = np.diff(every).min() if len(every) > 1 else 0
        at = scale.transform(np.array([self._places[value] for value in values], float))
        return list(scale.inverted().transform(at + shift * gap))

    def _spaced(self) -> NDArray[np.float64]:
        """The values in order, as far apart as they are on paper."""
        places = np.array(sorted(self._places.values()), float)
        return np.asarray(self._axes.xaxis.get_transform().transform(places))

    def _set_numbers(self, values: list[float]) -> None:
        if not self._key.endswith("_db") and _looks_geometric(values):
            if values[0] > 0:
                self._axes.set_xscale("log")
            else:
                self._axes.set_xscale("symlog", linthresh=values[1], linscale=0.7)
            self._axes.xaxis.set_minor_locator(NullLocator())
        labels = [brief(self._key, value) for value in values]
        at = self._spaced()
        room = _LETTERS_ACROSS * np.diff(at).min() / np.ptp(at) if len(at) > 1 else np.inf
        if max(map(len, labels)) < room and "e" not in "".join(labels):
            self._axes.set_xticks(values, labels)

    def _set_names(self, values: list[Value]) -> None:
        ticks = range(0, len(values), -(-len(values) // _MAX_NAMES))
        labels = [style.literal(brief(self._key, values[tick], 18)) for tick in ticks]
        crowded = len(labels) * max(map(len, labels)) > _LETTERS_ACROSS
        slant = {"rotation": 35, "ha": "right"} if crowded else {}
        self._axes.set_xticks(ticks, labels, **slant)
        self._axes.set_xlim(-0.5, len(values) - 0.5)
        self._axes.grid(False, axis="x")
