# SPDX-License-Identifier: GPL-3.0-or-later
"""The testbed file: each radio's host, device and gains."""

import difflib
import os
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from gnuradio import epicast
from gnuradio.epicast import _native

from .._sweep.files import FORMAT, Json
from .._sweep.grid import Settings

#: Each is the scenario key of that name under `usrp.`.
RADIO_KEYS = ("device", "rx_gain_db", "tx_gain_db", "rx_antenna", "tx_antenna",
              "lo_offset_hz", "clock_source")
_TEXT_KEYS = ("host", "program", "device", "ssh_config")
_OWN_KEYS = ("host", "program", *RADIO_KEYS)
_FILE_KEYS = ("format", "frequency_hz", "ssh_config", "node", "jammer", *_OWN_KEYS)
#: ssh may put a host's name into a shell command of the user's configuration.
_HOST = re.compile(r"\w[\w.@:/\[\]-]*")


@dataclass(frozen=True)
class Radio:
    name: str
    #: Empty for this machine.
    host: str
    program: str
    settings: Settings

    def __str__(self) -> str:
        return f"{self.name} on {self.host}" if self.host else self.name


@dataclass(frozen=True)
class Testbed:
    nodes: list[Radio]
    jammer: Radio | None
    #: For every radio, in place of the sweep's.
    settings: Settings
    ssh_config: Path | None


def _checked(table: object, known: tuple[str, ...]) -> Json:
    if not isinstance(table, dict):
        raise ValueError("not a table; a node is under [[node]], and she under [jammer]")
    entries = {re.sub("[- ]", "_", key.strip().lower()): value
               for key, value in table.items()}
    for key, value in entries.items():
        if key not in known:
            meant = difflib.get_close_matches(key, known, 1) or [
                each for each in known if each.startswith(key)]
            raise ValueError(f"unknown key {key!r}; " + (
                f"did you mean {meant[0]}?" if meant else f"it takes {', '.join(known)}"))
        if key in _TEXT_KEYS and not (isinstance(value, str) and value.isprintable()):
            raise ValueError(f"{key} takes one line of text in quotes, not {value!r}")
    return entries


def _scenario_keys(entries: Json, names: tuple[str, ...]) -> Settings:
    """As the library spells them, once it has accepted them."""
    given = {f"usrp.{name}": entries[name] for name in names if name in entries}
    scenario = epicast.scenario(given, level="air")
    return {key: scenario.get(key) for key in given}


def _radio(name: str, table: object, defaults: Json) -> Radio:
    try:
        entries = defaults | _checked(table, _OWN_KEYS)
        host = entries.get("host", "").strip()
        if host and not _HOST.fullmatch(host):
            raise ValueError(f"{host!r} is not a host, as in lab1 or ada@10.0.0.7")
        if not entries.get("device", "").strip():
            raise ValueError('it needs a device, as in device = "serial=31B9237"')
        return Radio(name, host, entries.get("program", ""),
                     _scenario_keys(entries, RADIO_KEYS))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _testbed(document: Json, folder: Path) -> Testbed:
    top = _checked(document, _FILE_KEYS)
    if top.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
        raise ValueError(f"this release reads format {FORMAT}, not {top['format']!r}")
    if not isinstance(top.get("node"), list) or len(top["node"]) < 2:
        raise ValueError("it needs at least two nodes, each under [[node]]")
    defaults = {key: value for key, value in top.items() if key in _OWN_KEYS}
    nodes = [_radio(f"node {index}", table, defaults)
             for index, table in enumerate(top["node"])]
    # A node's gain would leave her far under the nodes.
    defaults.pop("tx_gain_db", None)
    jammer = _radio("the jammer", top["jammer"], defaults) if "jammer" in top else None

    places: dict[tuple[str, str], str] = {}
    for radio in filter(None, [*nodes, jammer]):
        other = places.setdefault((radio.host, radio.settings["usrp.device"]), radio.name)
        if other != radio.name:
            raise ValueError(f"{other} and {radio.name} are the same device")
    config = (folder / os.path.expanduser(top["ssh_config"]) if "ssh_config" in top
              else None)
    if config and not config.is_file():
        raise ValueError(f"ssh_config: there is no file {config}")
    return Testbed(nodes, jammer, _scenario_keys(top, ("frequency_hz",)), config)


def read_testbed(path: Path) -> Testbed:
    text = _native.read_toml_text(os.fsencode(path))
    try:
        return _testbed(tomllib.loads(text), path.absolute().parent)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
