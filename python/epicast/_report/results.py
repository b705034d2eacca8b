# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that a stored result has what the report draws, before any of it is used."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from .._sweep.files import Json, check_format, read_records

Kinds = tuple[type, ...]

_NUMBER: Kinds = (int, float)
_MOMENT: Kinds = (int, type(None))
_LARGEST = 2.0**64

_RESULT = {"scenario": (dict,), "variant": (str,), "outcome": (str,), "slots": _NUMBER,
           "nodes": (int,), "informed": (int,), "max_node_cost": _NUMBER,
           "mean_node_cost": _NUMBER, "jammer_cost": _NUMBER}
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
    check_fields(result, _RESULT, where)
    check_fields(result, {"per_node": (list, type(None)), "point": _MOMENT,
                          "varied": (dict, type(None))}, where)
    for node in result.get("per_node") or ():
        check_fields(node, _NODE, where)
    return result


def read_results(path: Path) -> Iterator[Json]:
    for record in read_records(path):
        yield checked(record.value, f"{path}:{record.line}")
