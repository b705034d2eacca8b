# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole runs in one call. Other Python threads go on meanwhile, and Ctrl-C works."""

import json
import os
import warnings
from typing import Any, Mapping

from gnuradio.epicast import _native

from ._jammer import Adapter, Jammer

File = str | os.PathLike[str] | None
# A mapping of keys to values, a scenario file, or a ready `scenario`.
Settings = Mapping[str, object] | File


def _scenario(settings: Settings, file: File, level: str) -> Any:
    if not isinstance(settings, _native.scenario):
        scenario = _native.scenario(settings, file, level)
        for warning in scenario.warnings():
            warnings.warn(warning, stacklevel=3)
        return scenario
    if file is not None:
        raise _native.input_error("a ready scenario cannot be combined with a file")
    return settings


def simulate(settings: Settings = None, file: File = None, *, engine: str = "exact",
             trials: int = 1, first_trial: int = 0, threads: int = 0,
             per_node: bool = False,
             jammer: Jammer | None = None) -> list[dict[str, Any]]:
    """Runs trials in the slot model, and returns the result of each.

    With several superframes a trial has a result for each.

    `settings` is a scenario, a scenario file, or keys such as {"network.nodes": 16} that
    override `file`. `engine` is "exact", "reference" or "statistical". No result depends
    on `threads`, where 0 means every core.

    `jammer` is one of your own, who spends `jammer.budget`. She has a `kind`,
    "oblivious", "adaptive" or "reactive", and a method `jam(view)` that returns a slot's
    channels.
    """
    scenario = _scenario(settings, file, "slots")
    if jammer is None:
        lines = _native.simulate(scenario, engine, trials, first_trial, threads, per_node)
    else:
        lines = _native.simulate_against(scenario, engine, trials, first_trial, per_node,
                                         Adapter(jammer))
    return [json.loads(line) for line in lines]


def loopback(settings: Settings = None, file: File = None, *,
             trial: int = 0) -> Any:
    """Runs the whole network as IQ samples, and returns the result.

    With several superframes it returns a list, of the result of each.
    """
    scenario = _scenario(settings, file, "loopback").for_trial(trial)
    results = [json.loads(line) for line in _native.loopback(scenario).split("\n")]
    return results[0] if scenario.get("superframe.count") == "1" else results
