# SPDX-License-Identifier: GPL-3.0-or-later
"""What GRC evaluates while a flowgraph is edited. Generated programs use none of it."""

import inspect
from typing import Any, Mapping

from gnuradio.epicast import _native

SECTIONS = ("network", "protocol", "superframe", "message", "jammer", "radio", "channel",
            "usrp")


class Unusable:
    """Stands for a scenario that has an error, so that only its own block shows that."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        self.defaults = _native.scenario()

    def __getattr__(self, name: str) -> Any:
        return getattr(self.defaults, name)


def _edited_block() -> Any:
    """GRC gives an expression no handle on its block, so the callers are searched."""
    frame = inspect.currentframe()
    while frame is not None:
        caller = frame.f_locals.get("self")
        if getattr(caller, "is_block", False):
            return caller
        frame = frame.f_back
    return None


def _refuse(sentence: str, field: str = "") -> bool:
    """Shows the sentence in place of GRC's "Assertion failed", which is the fallback."""
    block = _edited_block()
    if block is not None:
        (block.params[field] if field else block).add_error_message(sentence)
    return block is not None


def scenario(fields: Mapping[str, Any]) -> Any:
    """The scenario that the fields of a scenario block give."""
    keys = {name.replace("_", ".", 1): value for name, value in fields.items()
            if name == "seed" or ("_" in name and name.split("_")[0] in SECTIONS)}
    if not isinstance(fields["more_keys"], dict):
        return Unusable("More Keys takes a dictionary, as in {'protocol.a': 16}")
    if fields["level"] not in ("loopback", "air"):
        return Unusable("Runs On takes 'loopback' or 'air'")
    try:
        return _native.scenario({**keys, **fields["more_keys"]}, fields["scenario_file"],
                                fields["level"])
    except (ValueError, TypeError, RuntimeError) as error:
        return Unusable(str(error))


def check_scenario(fields: Mapping[str, Any]) -> bool:
    made = scenario(fields)
    return not isinstance(made, Unusable) or _refuse(made.cause + ".")


def check_block(fields: Mapping[str, Any], loopback_only: bool = False,
                lowest_index: int = 0) -> bool:
    """Checks the scenario field of any block, and those others that it has."""
    given = fields["scenario"]
    if isinstance(given, Unusable):
        return True
    if not isinstance(given, _native.scenario):
        block = _edited_block()
        shown_already = block is not None and not block.params["scenario"].is_valid()
        return shown_already or _refuse(
            "Scenario needs the ID of an Epicast Scenario block.", "scenario")
    if given.level() == "slots" or (loopback_only and given.level() != "loopback"):
        return _refuse("This block needs a scenario that runs on the loopback channel.",
                       "scenario")

    nodes = int(given.get("network.nodes"))
    index = fields.get("index")
    if isinstance(index, int) and not lowest_index <= index < nodes:
        return _refuse(f"There is no node {index}: the scenario's {nodes} nodes are "
                       "counted from 0.", "index")
    if given.level() == "air" and fields.get("cabled_or_shielded") is False:
        return _refuse("Jamming on open air is illegal in most places, so on USRPs she "
                       "needs your statement that the set-up is cabled or shielded.",
                       "cabled_or_shielded")
    for field in ("observe_from", "observe_slots"):
        if isinstance(fields.get(field), int) and fields[field] < 0:
            return _refuse("Slots are counted from 0.", field)
    return all(_check_live_control(fields.get(field), field, key) for field, key in (
        ("power_db", "jammer.power_db"), ("waveform", "jammer.waveform"),
        ("fraction", "jammer.fraction"), ("snr_db", "channel.snr_db")))


def _check_live_control(value: object, field: str, key: str) -> bool:
    try:
        _native.scenario({key: value})
    except ValueError as error:
        return _refuse(f"{error}.", field)
    return True


def check_packet_block(fields: Mapping[str, Any]) -> bool:
    arguments = {name: fields[name] for name in (
        "channels", "payload_bytes", "sample_rate", "run", "channel", "sender")
        if name in fields}
    if None in arguments.values():
        return True  # GRC shows why it could not evaluate that field
    try:
        _native.packet_transmitter(**arguments)
    except ValueError as error:
        return _refuse(f"{error}.")
    except TypeError:
        return _refuse("Counts must be whole numbers from 0.")
    return True


def node_count(given: Any, last_known: Any) -> int:
    """GRC drops the wires of ports that go, so a scenario in error changes nothing."""
    if not isinstance(given, _native.scenario):
        return last_known if isinstance(last_known, int) else 9
    count = int(given.get("network.nodes"))
    if (block := _edited_block()) is not None:
        block.params["nodes"].set_value(str(count))
    return count
