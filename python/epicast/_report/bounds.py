# SPDX-License-Identifier: GPL-3.0-or-later
"""The time and cost bounds of Chen and Zheng (SPAA 2019), up to their constants."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

KEYS = ("jammer.budget", "network.nodes", "network.channels", "protocol.alpha")


class Terms(NamedTuple):
    """A bound's two parts: what jamming adds, and what a quiet run needs."""

    jammed: float
    quiet: float


class Bound(NamedTuple):
    time: Terms
    cost: Terms


def _lg(value: float) -> float:
    return math.log2(max(value, 2))


def _core(T: float, n: int, C: int | None) -> Bound:
    """The paper gives no bound with C channels; a round's length scales the time."""
    cost = Terms(T / n, max(_lg(T), _lg(n)))
    return Bound(cost if C is None else Terms(T / C, n / C * cost.quiet), cost)


def _multicast(T: float, n: int, C: int | None) -> Bound:
    quiet = _lg(n) ** 2
    time = Terms(T / n, quiet) if C is None else Terms(T / C, n / C * quiet)
    return Bound(time, Terms(math.sqrt(T / n * _lg(T)) * _lg(n), quiet))


def _adv(T: float, n: int, C: int | None, alpha: float) -> Bound:
    """With C channels the paper hides its log factors; those of the other case serve."""
    share = T / (n if C is None else C) ** (1 - 2 * alpha)
    nodes = n ** (2 * alpha) if C is None else n ** (2 + 2 * alpha) / C ** (2 - 2 * alpha)
    quiet = nodes * _lg(n) ** 3
    return Bound(Terms(share * _lg(T) ** 3, quiet),
                 Terms(math.sqrt(share) * _lg(T) ** 3, quiet))


def bound(algorithm: str, budget: float, nodes: int, channels: int | None,
          alpha: float | None) -> Bound | None:
    """Channels beyond n/2 buy nothing. None for an algorithm without a theorem."""
    if channels is not None:
        channels = min(channels, (nodes + 1) // 2)
    if algorithm == "core":
        return _core(budget, nodes, channels)
    if algorithm == "multicast":
        return _multicast(budget, nodes, channels)
    if algorithm == "adv" and alpha is not None:
        return _adv(budget, nodes, channels, alpha)
    return None


def fit(terms: Sequence[Terms], measured: Sequence[float]) -> list[float] | None:
    """The bound with the two constants, neither negative, of least relative error."""
    if len(terms) < 3 or min(measured) <= 0:
        return None
    from scipy.optimize import nnls

    relative = np.array(terms) / np.array(measured)[:, None]
    scale = np.maximum(relative.max(axis=0), np.finfo(float).tiny)
    constants, _ = nnls(relative / scale, np.ones(len(terms)))
    return [float(value) for value in np.array(terms) @ (constants / scale)]
