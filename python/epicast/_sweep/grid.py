# SPDX-License-Identifier: GPL-3.0-or-later
"""A numbered list of trials: every trial of point 0, then of point 1, and so on."""

import hashlib
import os
import stat
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

Settings = Mapping[str, str]

UNSET = ""


@lru_cache(maxsize=4096)
def _digest(path: str, *_version: int) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def digest(path: str) -> str:
    """The file's SHA-256, computed again only when the file has been touched."""
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):
        raise ValueError(f"{path}: a sweep reads it many times, so it must be a file")
    return _digest(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def describe(point: Settings) -> str:
    return ", ".join(f"{key} = {text or 'unset'}" for key, text in point.items())


@dataclass(frozen=True)
class Share:
    """Some trials of one point, with all that a worker needs to run them."""

    level: str
    engine: str
    index: int
    point: Settings
    settings: Settings
    digests: Mapping[str, str]
    trials: range


@dataclass(frozen=True)
class Grid:
    level: str
    engine: str
    trials: int
    fixed: Settings
    points: Sequence[Settings]
    digests: Mapping[str, str]

    def __len__(self) -> int:
        return len(self.points) * self.trials

    def share(self, index: int, trials: range) -> Share:
        point = self.points[index]
        settings = {**self.fixed, **point}
        digests = {text: self.digests[text]
                   for text in settings.values() if text in self.digests}
        return Share(self.level, self.engine, index, point, settings, digests, trials)

    def shares(self, rows: range) -> Iterator[Share]:
        for index in range(rows.start // self.trials, rows[-1] // self.trials + 1):
            first = index * self.trials
            yield self.share(index, range(max(rows.start - first, 0),
                                          min(rows.stop - first, self.trials)))
