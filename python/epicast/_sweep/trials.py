# SPDX-License-Identifier: GPL-3.0-or-later
"""What a worker does: runs trials through the bindings, and turns them into rows."""

import contextlib
import time
from collections.abc import Iterator, Sequence
from typing import Any

from gnuradio import epicast

from .files import Json
from .grid import UNSET, Share, describe, digest
from .store import Row

BATCH_SECONDS = 1.0
ONE_BROADCAST = ("a sweep's trial is one broadcast; set `trials`, and leave "
                 "superframe.count and message.list unset")


@contextlib.contextmanager
def _scenario(share: Share) -> Iterator[Any]:
    """The share's scenario. Errors raised while it is in use name its point."""
    try:
        yield epicast.scenario(dict(share.settings), level=share.level)
    except ValueError as error:
        if not share.point:
            raise
        raise ValueError(f"at {describe(share.point)}: {error}") from None


def _results(scenario: Any, engine: str, trials: range) -> list[Json]:
    if engine == "loopback":
        return [epicast.loopback(scenario, trial=trial) for trial in trials]
    return list(epicast.simulate(scenario, engine=engine, trials=len(trials),
                                 first_trial=trials.start, threads=1))


def check(share: Share) -> list[str]:
    """Raises what running the share would raise at its start, and returns warnings."""
    with _scenario(share) as scenario:
        if scenario.get("superframe.count") != "1":
            raise ValueError(ONE_BROADCAST)
        _results(scenario, share.engine, range(0))
        return list(scenario.warnings())


def _require_same_inputs(share: Share) -> None:
    for path, expected in share.digests.items():
        try:
            same = digest(path) == expected
        except OSError as error:
            raise ValueError(f"{path}: {error.strerror}; every worker needs this file, "
                             "at this path") from None
        if not same:
            raise ValueError(f"{path}: differs from the file that the sweep began with")


def row_of(share: Share, result: Json) -> Row:
    varied = {key: None if text == UNSET else result["scenario"][key]
              for key, text in share.point.items()}
    # A strategy that takes no fraction reports its own, and would merge two points.
    if fraction := share.point.get("jammer.fraction"):
        varied["jammer.fraction"] = float(fraction)
    return Row.of(result | {"point": share.index, "varied": varied})


def _doubling(trials: range) -> Iterator[range]:
    """Pieces of 1, 2, 4... trials: few calls, and none much longer than those before."""
    size = 1
    while trials:
        yield trials[:size]
        trials, size = trials[size:], 2 * size


def run_batch(version: str, shares: Sequence[Share]) -> list[Row]:
    """The first rows of the shares: as many as take about a second, and at least one."""
    if version != epicast.__version__:
        raise RuntimeError(f"a worker has epicast {epicast.__version__}, not {version}")
    deadline = time.monotonic() + BATCH_SECONDS
    rows: list[Row] = []
    for share in shares:
        _require_same_inputs(share)
        with _scenario(share) as scenario:
            for trials in _doubling(share.trials):
                results = _results(scenario, share.engine, trials)
                rows += [row_of(share, result) for result in results]
                if time.monotonic() > deadline:
                    return rows
    return rows
