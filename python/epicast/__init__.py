# SPDX-License-Identifier: GPL-3.0-or-later
"""Broadcast that outlasts a jammer: Chen and Zheng's algorithms (SPAA 2019)."""

from . import _grc  # noqa: F401
from ._native import (
    __version__,
    deframer,
    device_error,
    energy_detector,
    framer,
    hop_receiver,
    hop_transmitter,
    input_error,
    jammer,
    loopback_channel,
    message_source,
    monitor,
    network,
    node,
    packet_receiver,
    packet_transmitter,
    protocol,
    scenario,
)
from ._runs import loopback, simulate
from ._usrp_time import set_usrp_time

__all__ = [
    "__version__", "deframer", "device_error", "energy_detector", "framer",
    "hop_receiver", "hop_transmitter", "input_error", "jammer", "loopback",
    "loopback_channel", "message_source", "monitor", "network", "node",
    "packet_receiver", "packet_transmitter", "protocol", "scenario", "set_usrp_time",
    "simulate",
]
