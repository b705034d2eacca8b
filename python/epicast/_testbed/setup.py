# SPDX-License-Identifier: GPL-3.0-or-later
"""One scenario as radios run it: an endless series, which the controller stops."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from gnuradio import epicast

from .._sweep.files import Json
from .._sweep.grid import UNSET, Settings

#: The controller gives these to each radio, whatever the sweep says.
REPLACED = ("usrp.device", "usrp.key_file", "usrp.start_time", "usrp.calibration_file",
            "radio.noise_floor_db", "superframe.count", "message.list")
#: Radios that lack the message could not work these out.
_SETTLED = ("radio.payload_bytes", "radio.message_bytes", "superframe.slots")
_PATHS = ("jammer.file",)


@dataclass(frozen=True)
class Setup:
    given: Settings
    #: The keys that vary in the sweep, and so replace the testbed's own.
    varied: Settings

    @cached_property
    def keys(self) -> dict[str, str]:
        keys = {key: text for key, text in self.given.items()
                if text != UNSET and key not in REPLACED}
        keys = {"usrp.time_source": "network", **keys, "superframe.count": "0"}
        if keys["usrp.time_source"] == "network" and "usrp.clock_source" not in keys:
            keys.setdefault("usrp.lock_timeout_s", "10")
        scenario = epicast.scenario(keys, level="air")
        return keys | {key: scenario.get(key) for key in _SETTLED}

    @cached_property
    def scenario(self) -> Any:
        return epicast.scenario(self.keys, level="air")

    @cached_property
    def values(self) -> Json:
        values: Json = json.loads(self.scenario.to_json())
        return values

    @property
    def nodes(self) -> int:
        return int(self.values["network.nodes"])

    @property
    def is_jammed(self) -> bool:
        return bool(self.values["jammer.strategy"] != "none"
                    and self.values["jammer.budget"] != 0)

    @property
    def plays_a_file(self) -> bool:
        """A file plays on across superframes, so each of its trials needs a new start."""
        return bool(self.values["jammer.strategy"] == "trace")

    @property
    def superframe_seconds(self) -> float:
        samples = self.values["superframe.slots"] * self.scenario.slot_samples()
        return float(samples / self.values["radio.sample_rate"])

    def changed(self, keys: Settings) -> "Setup":
        return Setup({**self.given, **keys}, self.varied)

    def arguments(self, own: Settings, *options: str) -> list[str]:
        """The scenario for one radio, but for its files."""
        keys = {**self.keys, **own}
        return [word for key, text in keys.items()
                if key not in _PATHS and not key.startswith("message.")
                for word in ("--set", f"{key}={text}")] + ["--json", *options]

    def files(self, with_message: bool) -> dict[str, bytes]:
        files = {key: Path(self.keys[key]).read_bytes()
                 for key in _PATHS if key in self.keys}
        return files | ({"message.file": self.scenario.message()} if with_message else {})
