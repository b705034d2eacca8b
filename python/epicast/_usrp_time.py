# SPDX-License-Identifier: GPL-3.0-or-later
"""Sets a USRP block's references and time, which GRC's Sync field does only in part."""

import time
from collections.abc import Callable
from typing import Any

from gnuradio.epicast import _native


def _wait(done: Callable[[], bool], seconds: float, fault: str) -> None:
    deadline = time.monotonic() + seconds
    while not done():
        if time.monotonic() > deadline:
            raise _native.device_error(fault)
        time.sleep(0.005)


def _wait_for_lock(usrp: Any, sensor: str, seconds: float) -> None:
    if sensor in usrp.get_mboard_sensor_names(0):
        _wait(lambda: bool(usrp.get_mboard_sensor(sensor, 0).to_bool()), seconds,
              f"{sensor} stayed false for {seconds:g} s (usrp.lock_timeout_s)")


def _wait_for_pulse(usrp: Any, seconds: float) -> None:
    def last_pulse() -> float:
        return float(usrp.get_time_last_pps().get_real_secs())

    before, overdue = last_pulse(), usrp.get_time_now().get_real_secs() + 2.5
    fault = "no PPS reaches the device; check its cable and level"
    # The time is read first, since a pulse that sets it makes it jump.
    _wait(lambda: usrp.get_time_now().get_real_secs() > overdue or last_pulse() != before,
          seconds + 2.5, fault)
    if last_pulse() == before:
        raise _native.device_error(fault)


def set_usrp_time(scenario: Any, usrp: Any) -> None:
    """Selects the scenario's usrp.clock_source and usrp.time_source on a USRP source or
    sink, waits for their locks, and sets the radio to Unix time.

    Call it after the sample rates are set, and before the flowgraph starts. Raises
    device_error if a lock or the PPS does not come.
    """
    from gnuradio import uhd

    clock, source = scenario.get("usrp.clock_source"), scenario.get("usrp.time_source")
    timeout = float(scenario.get("usrp.lock_timeout_s"))
    usrp.set_clock_source(clock, 0)
    if "gpsdo" in (clock, source):
        _wait_for_lock(usrp, "gps_locked", timeout)
    if clock != "internal":
        _wait_for_lock(usrp, "ref_locked", timeout)
    if source in ("host", "network"):
        usrp.set_time_now(uhd.time_spec(time.time()), uhd.ALL_MBOARDS)
        return

    usrp.set_time_source(source, 0)
    for _ in range(5):
        if source == "gpsdo":  # the sensor waits for the sentence that names this second
            second = usrp.get_mboard_sensor("gps_time", 0).to_int()
        else:
            _wait_for_pulse(usrp, timeout)
            second = round(time.time())
        usrp.set_time_next_pps(uhd.time_spec(second + 1.0))
        in_time = source == "gpsdo" or time.time() < second + 0.9
        _wait_for_pulse(usrp, timeout)
        if source == "gpsdo":
            second = usrp.get_mboard_sensor("gps_time", 0).to_int()
            in_time = second == usrp.get_time_now().get_full_secs()
        if in_time:
            return
    raise _native.device_error("the device's time could not be set between two pulses")
