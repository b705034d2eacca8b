# SPDX-License-Identifier: GPL-3.0-or-later
"""A sweep file, as the library's reader understands it."""

import itertools
import json
import os
from collections.abc import Iterable
from pathlib import Path

from gnuradio import epicast
from gnuradio.epicast import _native

from .files import FORMAT, Json
from .grid import UNSET, Grid, digest

LEVELS = {"exact": "slots", "reference": "slots", "statistical": "slots",
          "loopback": "loopback", "rehearsal": "air", "usrp": "air"}


def _require_effect(keys: Iterable[str], level: str, path: Path) -> None:
    """Varying a key that the engine ignores would give a flat line, and mislead."""
    used = json.loads(epicast.scenario({}, level=level).to_json())
    for key in keys:
        if key not in used:
            engine = "rehearsal" if key.startswith("usrp.") else "loopback"
            cure = f'; set engine = "{engine}"'
            raise ValueError(f"{path}: {key} varies, but this engine ignores it{cure}")


class Sweep:
    def __init__(self, path: Path, engine: str | None = None) -> None:
        file = _native.read_sweep(os.fsencode(path))
        fixed: dict[str, str] = file.settings
        axes: dict[str, list[str]] = dict(file.axes)
        engine = engine or file.engine
        level = LEVELS[engine]
        _require_effect(axes, level, path)
        inputs = [text for key in file.file_keys
                  for text in axes.get(key) or [fixed[key]] if text != UNSET]
        digests = {text: digest(text) for text in inputs}
        points = [dict(zip(axes, texts)) for texts in itertools.product(*axes.values())]
        self.grid = Grid(level, engine, file.trials, fixed, points, digests)
        self.manifest: Json = {
            "format": FORMAT, "kind": "sweep", "name": path.name,
            "version": epicast.__version__, "engine": engine, "trials": file.trials,
            "settings": fixed, "axes": axes, "files": digests}
