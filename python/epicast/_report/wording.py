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
_PLAIN_KEYS = {"protocol.algorithm": "Algorithm", "jammer.strategy": "Jammer",
               "channel.snr_db": "Es/N0 in dB"}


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


def setting(value: object) -> str:
    """A varied value. A large round one is written as users write it: 2e9."""
    if isinstance(value, (int, float)) and 1e6 <= value == float(f"{value:.2e}"):
        digits, _, power = f"{value:.2e}".partition("e")
        return f"{float(digits):g}e{int(power)}"
    return shown(value)


def rounded(value: float) -> str:
    """An estimate, to the digits that a reader can use."""
    if value >= 1e9:
        return f"{value:.3e}".replace("e+0", "e").replace("e+", "e")
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def brief(key: str, value: Value, length: int = 24) -> str:
    """A value that must fit in a legend or under a tick."""
    text = setting(os.path.basename(value)
                   if key.endswith("file") and isinstance(value, str) else value)
    return text if len(text) <= length else text[:length - 1] + "…"


def axis_label(key: str) -> str:
    return ", ".join(_KEYS[key]) if key in _KEYS else _PLAIN_KEYS.get(key, printable(key))


def _condition(key: str, value: Value) -> str:
    name = _KEYS[key][1] if key in _KEYS else printable(key)
    return f"{name} unset" if value is None else f"{name} = {brief(key, value)}"


def conditions(settings: Mapping[str, Value]) -> str:
    return ", ".join(_condition(key, value) for key, value in settings.items())
