# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole sweep on radios: check, survey, and run the trials that the folder lacks."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from gnuradio import epicast

from .._sweep import files, store
from .._sweep.command import warn
from .._sweep.definition import Sweep
from .._sweep.files import FORMAT, Json
from .._sweep.grid import Grid, describe
from .._sweep.manifest import claim
from .._sweep.store import LOST
from .._sweep.trials import ONE_BROADCAST, row_of
from .agent import RadioLost
from .lab import Lab, VirtualLab
from .series import JAMMER_GAIN
from .setup import REPLACED, Setup
from .survey import missing_links, survey, survey_text
from .testbed import RADIO_KEYS, Testbed

PREDICTED_TRIALS = 200
#: After so many failures with no trial between them, the rest of a point is lost.
MAX_FAILURES = 3
_SET_BY_THE_RADIOS = ("usrp.start_time", JAMMER_GAIN,
                      *(f"usrp.{name}" for name in RADIO_KEYS))
_REHEARSAL_DEFAULTS = {"network.nodes": "4", "usrp.frequency_hz": "2.45e9"}


def _require_radios(setup: Setup, testbed: Testbed) -> None:
    if setup.nodes > len(testbed.nodes):
        raise ValueError(f"network.nodes is {setup.nodes}, and the testbed has "
                         f"{len(testbed.nodes)}")
    if setup.is_jammed and not testbed.jammer:
        raise ValueError("the sweep has a jammer, and the testbed has no [jammer]")
    if setup.values["usrp.frequency_hz"] is None:
        raise ValueError("name the centre of the band, as frequency_hz in the testbed")


def _setups(grid: Grid, testbed: Testbed | None) -> list[Setup]:
    """One for each point. Raises ValueError for one that cannot run."""
    for key in grid.points[0]:
        if key in REPLACED or (grid.engine == "usrp" and key.startswith("channel.")):
            raise ValueError(f"{key} varies, but a sweep on radios does not use it")
    if grid.fixed.keys() & {"superframe.count", "message.list"}:
        raise ValueError(ONE_BROADCAST)
    defaults = ({"network.nodes": str(len(testbed.nodes))} if testbed
                else _REHEARSAL_DEFAULTS)
    setups = []
    for point in grid.points:
        setup = Setup({**defaults, **grid.fixed, **(testbed.settings if testbed else {}),
                       **point}, point)
        try:
            if setup.values and testbed:
                _require_radios(setup, testbed)
        except ValueError as error:
            where = f"at {describe(point)}: " if point else ""
            raise ValueError(f"{where}{error}") from None
        setups.append(setup)
    return setups


def _predicted(setup: Setup) -> list[Json]:
    """The simulator's runs with the radios' channels, lookahead and superframes."""
    count, trials = (2, PREDICTED_TRIALS) if setup.plays_a_file else (PREDICTED_TRIALS, 1)
    scenario = epicast.scenario({**setup.keys, "superframe.count": str(count)},
                                level="air")
    results: list[Json] = epicast.simulate(scenario, trials=trials)
    return results[::2] if setup.plays_a_file else results


def _write_prediction(grid: Grid, setups: list[Setup], path: Path) -> None:
    with files.replacing(path) as stream:
        for index, setup in enumerate(setups):
            for result in _predicted(setup):
                stream.write(row_of(grid.share(index, range(0)), result).line.encode())


def _lost(setup: Setup, cause: str) -> Json:
    return {"format": FORMAT, "level": "air", "seed": setup.values["seed"],
            "outcome": LOST, "cause": cause, "scenario": setup.values}


def _trials(lab: Lab | VirtualLab, setup: Setup, trials: list[int]) -> Iterator[Json]:
    """A result for each. The trial under way when a radio fails is lost."""
    done, failures = 0, 0
    while done < len(trials):
        count = 1 if setup.plays_a_file else len(trials) - done
        # So that a random jammer does not play the same superframes again.
        seed = (setup.values["seed"] + trials[done]) % 2**64
        try:
            for result in lab.series(setup.changed({"seed": str(seed)}), count):
                used = {key: result["scenario"][key] for key in _SET_BY_THE_RADIOS
                        if key not in setup.varied}
                done, failures = done + 1, 0
                yield result | {"scenario": setup.values | used}
        except RadioLost as error:
            failures += 1
            lost = len(trials) - done if failures >= MAX_FAILURES else 1
            warn(f"{error}; {lost:,} of this point's trials marked as lost")
            done += lost
            yield from [_lost(setup, str(error))] * lost


def _fill(rows: store.Store, grid: Grid, setups: list[Setup], lab: Lab | VirtualLab,
          due: list[int]) -> None:
    from tqdm import tqdm
    with tqdm(desc="sweep", total=len(grid), initial=len(grid) - len(due), unit=" trials",
              dynamic_ncols=True, disable=not sys.stderr.isatty()) as progress:
        for index, setup in enumerate(setups):
            trials = [row % grid.trials for row in due if row // grid.trials == index]
            for position, result in enumerate(_trials(lab, setup, trials)):
                trial = trials[position]
                row = row_of(grid.share(index, range(0)),
                             result | {"engine": grid.engine, "trial": trial})
                rows.put(index * grid.trials + trial, row)
                progress.update()


def _check_links(lab: Lab | VirtualLab, setups: list[Setup], folder: Path) -> None:
    warn("measuring the links")
    found = survey(lab, setups[0], max(setup.nodes for setup in setups),
                   any(setup.is_jammed for setup in setups))
    files.append(folder / store.SURVEYS_JSONL, files.encode(found))
    print(survey_text(found), flush=True)
    if missing := missing_links(found):
        raise RuntimeError(f"{'; '.join(missing[:6])}. Every node must hear every other: "
                           "check the cables, the antennas and the gains")


def run_on_radios(sweep: Sweep, folder: Path, testbed: Testbed | None,
                  cabled_or_shielded: bool) -> Counter[str]:
    """Returns the outcomes of all the folder's trials, earlier ones included."""
    grid = sweep.grid
    is_real = grid.engine == "usrp"
    if is_real and not testbed:
        raise ValueError('engine = "usrp" needs --testbed FILE, which lists the radios; '
                         "--engine rehearsal runs without them")
    setups = _setups(grid, testbed)
    if is_real and any(setup.is_jammed for setup in setups) and not cabled_or_shielded:
        raise ValueError("jamming on open air is illegal in most places. If no signal "
                         "can leave your set-up, say so with --cabled-or-shielded")
    for warning in dict.fromkeys(each for setup in setups
                                 for each in setup.scenario.warnings()):
        warn(f"warning: {warning}")

    with store.locked(folder):
        claim(folder, sweep.manifest)
        rows = store.Store(grid, folder / store.RESULTS_JSONL, folder / store.RESULTS_CSV)
        due = [*rows.lost, *range(len(rows), len(grid))]
        if len(rows):
            warn(f"resuming: {len(grid) - len(due):,} of {len(grid):,} trials are done")
        if not len(rows) or not (folder / store.PREDICTION_JSONL).exists():
            _write_prediction(grid, setups, folder / store.PREDICTION_JSONL)
        if due:
            seconds = sum(setups[row // grid.trials].superframe_seconds for row in due)
            warn(f"{len(due):,} trials take about {seconds / 60:,.1f} minutes on air")
            lab: Lab | VirtualLab = (Lab(testbed, setups[0]) if testbed and is_real
                                     else VirtualLab())
            _check_links(lab, setups, folder)
            _fill(rows, grid, setups, lab, due)
    return +rows.outcomes
