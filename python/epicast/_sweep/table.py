# SPDX-License-Identifier: GPL-3.0-or-later
"""Rows as CSV that a spreadsheet opens without running anything in them."""

import csv
import io
import json
from collections.abc import Iterable, Sequence

from .files import Json

_FORMULA_STARTS = ("=", "+", "-", "@")
_LEADING = ("point", "trial", "seed")
_LEFT_TO_JSON = ("format", "scenario", "varied", "per_node", "delivered_sha256")


def flatten(value: Json, prefix: str = "") -> Json:
    """Turns {"a": {"b": 1}} into {"a.b": 1}."""
    flat: Json = {}
    for name, item in value.items():
        if isinstance(item, dict):
            flat.update(flatten(item, f"{prefix}{name}."))
        else:
            flat[prefix + name] = item
    return flat


def cells_of(row: Json) -> Json:
    """A trial's place in the grid, then its measurements, by column."""
    measured = {name: item for name, item in row.items() if name not in _LEFT_TO_JSON}
    cells = {name: row[name] for name in _LEADING} | row["varied"] | flatten(measured)
    return dict(cells)


def _cell(value: object) -> object:
    if isinstance(value, str):
        runs = value.lstrip().startswith(_FORMULA_STARTS) or value[:1] in ("\t", "\r")
        return f"'{value}" if runs else value
    return json.dumps(value) if isinstance(value, (bool, list)) else value


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    """Text is always quoted, so that it stays in one cell where ';' separates."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def csv_header(columns: Iterable[str]) -> str:
    return ",".join(columns) + "\n"
