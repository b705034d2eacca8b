# SPDX-License-Identifier: GPL-3.0-or-later
"""The radios of a testbed: their checks, their calibration, and a series on them."""

import json
import math
import statistics
import time
from collections.abc import Generator, Iterator

from gnuradio.epicast import _native

from .._sweep.command import warn
from .._sweep.files import Json
from .._sweep.grid import Settings
from .agent import Agents, RadioLost, connected
from .series import Command, on_radios, outputs_of_all, rehearsed
from .setup import Setup
from .testbed import Radio, Testbed

#: A change in any of these needs a new calibration.
_CONDITIONS = ("usrp.frequency_hz", "usrp.lo_offset_hz", "usrp.rx_gain_db",
               "usrp.rx_antenna", "radio.sample_rate", "radio.channels")
#: How long before slot 0 node 0 sends time frames, or a radio sets its time from a PPS.
_LEAD_SECONDS = 4
_CALIBRATION_SECONDS = 600


def _clock_offsets(agents: Agents) -> Iterator[tuple[Radio, float, float]]:
    """How far each host's clock is ahead of this one's, and within what."""
    asked = time.time()
    for agent in agents.all:
        agent.send({"time": True})
    for agent, _, fields in agents.answers("time"):
        now = time.time()
        yield agent.radio, fields["time"] - (asked + now) / 2, (now - asked) / 2


def _allowed_spread(setup: Setup) -> float:
    return float({"network": 2 * setup.values["usrp.host_error_s"], "external": 0.2,
                  "host": setup.values["radio.guard_us"] * 1e-6,
                  "gpsdo": math.inf}[setup.values["usrp.time_source"]])


class Lab:
    def __init__(self, testbed: Testbed, first: Setup) -> None:
        self._testbed, self._first = testbed, first
        self._key = _native.new_key_file().encode()
        self._calibrations: dict[tuple[str, ...], Json] = {}
        self._opening_seconds = 0.0
        self._last_start = 0
        #: By radio, for the record.
        self.facts: dict[str, Json] = {}

    def series(self, setup: Setup, count: int,
               quiet: bool = False) -> Generator[Json, None, None]:
        nodes = self._testbed.nodes[:setup.nodes]
        jammer = self._testbed.jammer if setup.is_jammed else None
        self._calibrate(setup, nodes)
        with connected([*nodes, *filter(None, [jammer])],
                       self._testbed.ssh_config) as agents:
            ahead = self._check_clocks(agents, setup)
            wait = (2 * self._opening_seconds + _LEAD_SECONDS
                    + (setup.values["usrp.host_error_s"] + 1))
            # It is what keeps a frame from being replayed into another series.
            start = max(math.ceil(time.time() + ahead + wait), self._last_start + 1)
            self._last_start = start
            commands = {agent: self._command(agent.radio, setup, start)
                        for agent in agents.all}
            patience = wait + 60 + 4 * setup.superframe_seconds
            try:
                yield from on_radios(agents, commands, setup, count, patience, quiet)
            except RadioLost:
                self._opening_seconds += 2  # in case one was too slow to start
                raise

    def _own(self, radio: Radio, setup: Setup) -> dict[str, str]:
        return {key: text for key, text in radio.settings.items()
                if key not in setup.varied}

    def _command(self, radio: Radio, setup: Setup, start: int) -> Command:
        own = self._own(radio, setup) | {"usrp.start_time": str(start)}
        key = {"usrp.key_file": self._key}
        if radio is self._testbed.jammer:
            own |= self._jammer_gains(radio, setup)
            words = ["jam", *setup.arguments(own, "--quiet", "--cabled-or-shielded")]
            return words, setup.files(False) | key
        index = self._testbed.nodes.index(radio)
        calibration = self._calibrations[self._conditions(radio, setup)]["file"]
        files = setup.files(index in setup.values["network.sources"]) | key
        return (["node", *setup.arguments(own, "--quiet", "--index", str(index))],
                files | {"usrp.calibration_file": calibration.encode()})

    def _jammer_gains(self, jammer: Radio, setup: Setup) -> Settings:
        """Her own gain is for the sweep's first power, and moves with it dB for dB."""
        gains = {"usrp.tx_gain_db": str(statistics.mean(
            float(self._own(node, setup).get("usrp.tx_gain_db",
                                             setup.values["usrp.tx_gain_db"]))
            for node in self._testbed.nodes[:setup.nodes]))}
        own = jammer.settings.get("usrp.tx_gain_db")
        if own is not None and "usrp.jammer_gain_db" not in setup.varied:
            rise = setup.values["jammer.power_db"] - self._first.values["jammer.power_db"]
            gains["usrp.jammer_gain_db"] = str(float(own) + rise)
        return gains

    def _check_clocks(self, agents: Agents, setup: Setup) -> float:
        """Returns how far the earliest is ahead of this machine's."""
        offsets = list(_clock_offsets(agents))
        for radio, offset, _ in offsets:
            self.facts.setdefault(radio.name, {}).update(
                host=radio.host, device=radio.settings["usrp.device"],
                clock_offset_s=round(offset, 2))
        early, most, _ = max(offsets, key=lambda each: each[1] - each[2])
        late, least, _ = min(offsets, key=lambda each: each[1] + each[2])
        apart = (max(offset - doubt for _, offset, doubt in offsets)
                 - min(offset + doubt for _, offset, doubt in offsets))
        if apart > _allowed_spread(setup):
            raise RadioLost(
                f"the clock of {early} is {most - least:.3g} s ahead of that of {late}, "
                f"and usrp.time_source {setup.values['usrp.time_source']} allows "
                f"{_allowed_spread(setup):g} s; set them by NTP")
        return max(offset for _, offset, _ in offsets)

    def _conditions(self, radio: Radio, setup: Setup) -> tuple[str, ...]:
        own = self._own(radio, setup)
        return radio.name, *(own.get(key, str(setup.values[key])) for key in _CONDITIONS)

    def _calibrate(self, setup: Setup, nodes: list[Radio]) -> None:
        """It also shows that each device opens, and how long that takes."""
        radios = [radio for radio in nodes
                  if self._conditions(radio, setup) not in self._calibrations]
        if not radios:
            return
        warn(f"calibrating {len(radios)} radios")
        with connected(radios, self._testbed.ssh_config) as agents:
            began = time.monotonic()
            for agent in agents.all:
                words = setup.arguments(self._own(agent.radio, setup), "--quiet")
                agent.run(["calibrate", *words], setup.files(False))
            for agent, line in outputs_of_all(agents, _CALIBRATION_SECONDS):
                calibration = json.loads(line)
                self._calibrations[self._conditions(agent.radio, setup)] = calibration
                self.facts.setdefault(agent.radio.name, {})["noise_floor_db"] = [
                    round(floor, 2) for floor in calibration["noise_floor_db"]]
            self._opening_seconds = max(self._opening_seconds, time.monotonic() - began)


class VirtualLab:
    """Each series gets radios of its own, whose floor and key need no setting up."""

    def __init__(self) -> None:
        self.facts: dict[str, Json] = {}

    def series(self, setup: Setup, count: int,
               quiet: bool = False) -> Generator[Json, None, None]:
        return rehearsed(setup, count, quiet)
