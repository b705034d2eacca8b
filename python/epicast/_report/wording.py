# SPDX-License-Identifier: GPL-3.0-or-later
"""How keys and values are written in tables, captions and figures."""

import os
from collections.abc import Mapping

from .points import Value

_KEYS = {
    "jammer.budget": ("Jammer's budget", "T"),
    "network.nodes": ("Nodes", "n"),
    "network.channels": ("Channels", "C"),
    "protocol.lookahead": ("Lookahead in slots", "L"),
    "protocol.alpha": ("Adv's exponent", "α"),
}


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1]
                   for letter in text)


def shown(value: object) -> str:
    """A setting or a count, in full."""
    if value is None:
        return "unset"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:,.12g}" if isinstance(value, float) else printable(str(value))


def rounded(value: float) -> str:
    """An estimate, to the digits that a reader can use."""
    if value >= 1e9:
        return f"{value:.3e}".replace("e+0", "e").replace("e+", "e")
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def brief(key: str, value: Value, length: int = 24) -> str:
    """A value that must fit in a legend or under a tick."""
    text = shown(os.path.basename(value)
                 if key.endswith("file") and isinstance(value, str) else value)
    return text if len(text) <= length else text[:length - 1] + "…"


def axis_label(key: str) -> str:
    return ", ".join(_KEYS[key]) if key in _KEYS else printable(key)


def conditions(settings: Mapping[str, Value]) -> str:
    return ", ".join(
        f"{_KEYS[key][1] if key in _KEYS else printable(key)} = {brief(key, value)}"
        for key, value in settings.items())
