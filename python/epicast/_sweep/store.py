# SPDX-License-Identifier: GPL-3.0-or-later
"""A sweep's folder. The JSON Lines file is the record; the CSV is derived from it."""

import contextlib
import fcntl
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from . import files, table
from .files import Json, Record
from .grid import Grid

MANIFEST = "sweep.json"
RESULTS_JSONL = "results.jsonl"
RESULTS_CSV = "results.csv"
BASELINE_JSONL = "baseline.jsonl"
PREDICTION_JSONL = "prediction.jsonl"
SURVEYS_JSONL = "surveys.jsonl"
#: The outcome of a trial that a failed host or radio cost.
LOST = "lost"


class Row(NamedTuple):
    """One trial, ready to be written."""

    line: str
    cells: Json

    @classmethod
    def of(cls, result: Json) -> "Row":
        return cls(files.encode(result), table.cells_of(result))


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder and keeps other sweeps out. The lock ends with the process."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder}: --out needs a folder, and this is a file")
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / ".lock").open("ab") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"{folder}: another sweep is writing to it") from None
        yield


class Store:
    """The rows of one grid, in its order. Opening it recovers from any earlier stop."""

    def __init__(self, grid: Grid, jsonl: Path, csv: Path | None = None) -> None:
        self._grid, self._jsonl, self._csv = grid, jsonl, csv
        self._columns: dict[str, None] = {}
        self.outcomes: Counter[str] = Counter()
        #: The numbers of the rows that are to be run again.
        self.lost: list[int] = []
        jsonl.touch()
        size = 0
        for record in files.read_records(jsonl):
            row = self._expected_row(record)
            self._count(len(self), row)
            size += len(row.line)
        self._tidy(size)
        self._write_csv()

    def __len__(self) -> int:
        return self.outcomes.total()

    def append(self, rows: Sequence[Row]) -> None:
        files.append(self._jsonl, "".join(row.line for row in rows))
        columns = len(self._columns)
        for row in rows:
            self._count(len(self), row)
        if len(self._columns) > columns:
            self._write_csv()
        elif self._csv:
            files.append(self._csv, self._csv_lines(rows))

    def put(self, number: int, row: Row) -> None:
        """The next row, or one in place of a lost one."""
        if number == len(self):
            return self.append([row])
        with files.replacing(self._jsonl) as stream:
            for place, record in enumerate(files.read_records(self._jsonl)):
                line = row.line if place == number else files.encode(record.value)
                stream.write(line.encode())
        self.lost.remove(number)
        self.outcomes[LOST] -= 1
        self._count(number, row)
        self._write_csv()

    def _count(self, number: int, row: Row) -> None:
        self.outcomes[row.cells["outcome"]] += 1
        if row.cells["outcome"] == LOST:
            self.lost.append(number)
        if not row.cells.keys() <= self._columns.keys():
            self._columns |= dict.fromkeys(row.cells)

    def _write_csv(self) -> None:
        if not self._csv:
            return
        with files.replacing(self._csv) as stream:
            stream.write(table.csv_header(self._columns).encode() if len(self) else b"")
            for record in files.read_records(self._jsonl):
                stream.write(self._csv_lines([Row.of(record.value)]).encode())

    def _csv_lines(self, rows: Sequence[Row]) -> str:
        return table.csv_lines(
            [row.cells.get(column) for column in self._columns] for row in rows)

    def _expected_row(self, record: Record) -> Row:
        where, value = f"{self._jsonl}:{record.line}", record.value
        files.check_format(value, where)
        point, trial = divmod(len(self), self._grid.trials)
        with contextlib.suppress(KeyError, TypeError):
            if (value["point"], value["trial"]) == (point, trial):
                if point < len(self._grid.points) and isinstance(value["outcome"], str):
                    return Row.of(value)
        raise ValueError(f"{where}: not the row that this sweep wrote here; delete the "
                         "lines from this one on, and they are run again")

    def _tidy(self, clean_size: int) -> None:
        """Drops a torn last line, and undoes an editor's encoding or line ends."""
        with self._jsonl.open("rb") as stream:
            stream.seek(max(clean_size - 2, 0))
            if stream.read(3) == (b"}\n" if clean_size else b""):
                return
        with files.replacing(self._jsonl) as clean:
            for record in files.read_records(self._jsonl):
                clean.write(files.encode(record.value).encode())
