# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that a stored result has what the report draws, before any of it is used."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from .._sweep.files import Json, check_format, read_records
from .._sweep.store import LOST

Kinds = tuple[type, ...]

_NUMBER: Kinds = (int, float)
_MOMENT: Kinds = (int, type(None))
_LARGEST = 2.0**64

_RESULT = {"scenario": (dict,), "variant": (str,), "outcome": (str,), "slots": _NUMBER,
           "nodes": (int,), "informed": (int,), "max_node_cost": _NUMBER,
           "mean_node_cost": _NUMBER, "jammer_cost": _NUMBER,
           "last_informed_slot": _MOMENT}
_NODE = {"node": (int,), "informed_at": _MOMENT, "helper_at": _MOMENT,
         "halted_at": _MOMENT, "cost": (int,), "sends": (int,), "listens": (int,)}


def check_fields(value: object, fields: Mapping[str, Kinds], where: str) -> None:
    for name, kinds in fields.items():
        item = value.get(name) if isinstance(value, dict) else ()
        in_range = not isinstance(item, (int, float)) or 0 <= item < _LARGEST
        if not (isinstance(item, kinds) and in_range):
            raise ValueError(f"{where}: the field '{name}' is missing or damaged")


def checked(result: Json, where: str) -> Json:
    check_format(result, where)
    if "kind" in result:
        raise ValueError(f"{where}: not a result; its kind is {result['kind']}")
    check_fields(result, _RESULT, where)
    check_fields(result, {"per_node": (list, type(None)), "node": _MOMENT,
                          "varied": (dict, type(None)), "superframe": _MOMENT,
                          "message": (dict, type(None))}, where)
    for node in result.get("per_node") or ():
        check_fields(node, _NODE, where)
    return result


def read_results(path: Path, parts: bool = False) -> Iterator[Json]:
    """With `parts`, what one node or the jammer of a run wrote is accepted too."""
    for line, result in read_records(path):
        where = f"{path}:{line}"
        if result.get("outcome") == LOST:
            continue
        if parts and result.get("kind") == "jammer":
            check_format(result, where)
            check_fields(result, {"jammer_cost": (int,), "scenario": (dict,)}, where)
            yield result
        elif parts or result.get("node") is None:
            yield checked(result, where)
        else:
            raise ValueError(f"{where}: one node's result, among those of whole runs")
