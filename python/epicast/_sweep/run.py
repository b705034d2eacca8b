# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole sweep: check every point, claim the folder, run the rows that it lacks."""

import sys
from collections import Counter
from contextlib import AbstractContextManager
from pathlib import Path

from gnuradio import epicast

from . import store, trials
from .baseline import baseline_of
from .command import warn
from .definition import Sweep
from .dispatch import in_order
from .grid import Grid
from .manifest import claim
from .runners import Runner

MAX_WARNINGS = 5


def _check(grid: Grid) -> list[str]:
    """Refuses a grid with a point that cannot run, and returns its distinct warnings."""
    return list(dict.fromkeys(
        warning for index in range(len(grid.points))
        for warning in trials.check(grid.share(index, range(0)))))


def _fill(rows: store.Store, grid: Grid, runner: Runner, title: str) -> None:
    from tqdm import tqdm

    batches = in_order(
        range(len(rows), len(grid)),
        lambda offer: runner.submit(
            trials.run_batch, epicast.__version__, list(grid.shares(offer))),
        runner.workers)
    with tqdm(desc=title, total=len(grid), initial=len(rows), unit=" trials",
              dynamic_ncols=True, disable=not sys.stderr.isatty()) as progress:
        for batch in batches:
            rows.append(batch)
            progress.update(len(batch))


def _add_baseline(grid: Grid, folder: Path, runner: Runner) -> None:
    flood = baseline_of(grid, trials.check)
    if flood:
        rows = store.Store(flood, folder / store.BASELINE_JSONL)
        _fill(rows, flood, runner, "baseline")
    elif flood is not None:
        warn("there is no baseline, as flood cannot run with these settings")


def run_sweep(sweep: Sweep, folder: Path, where: AbstractContextManager[Runner],
              with_baseline: bool) -> Counter[str]:
    """Returns the outcomes of all the folder's trials, earlier ones included."""
    grid = sweep.grid
    for warning in _check(grid)[:MAX_WARNINGS]:
        warn(f"warning: {warning}")
    with store.locked(folder):
        claim(folder, sweep.manifest)
        rows = store.Store(grid, folder / store.RESULTS_JSONL, folder / store.RESULTS_CSV)
        if len(rows):
            warn(f"resuming: {len(rows):,} of {len(grid):,} trials are done")
        with where as runner:
            _fill(rows, grid, runner, "sweep")
            if with_baseline:
                _add_baseline(grid, folder, runner)
    return rows.outcomes
