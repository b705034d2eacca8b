# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that every node hears every other, and measures the levels."""

import statistics
from collections import defaultdict
from collections.abc import Iterator

from .._sweep.files import FORMAT, Json
from .lab import Lab, VirtualLab
from .setup import Setup

#: Frames are safe above the first; above the second they spill into other channels.
WANTED_SNR_DB = (15, 25)
_JAMMER_TOLERANCE_DB = 3
_KEPT = ("radio.", "usrp.", "channel.", "jammer.power_db", "jammer.waveform",
         "jammer.pulse_duty", "protocol.lookahead", "network.channels", "seed")
_DROPPED = ("radio.message_bytes", "radio.payload_bytes", "radio.frame_version")


def _setup(first: Setup, nodes: int, with_jammer: bool, count: int) -> Setup:
    """Short broadcasts in the first point's band. She jams all of the first one."""
    keys = {key: text for key, text in first.given.items()
            if key.startswith(_KEPT) and key not in _DROPPED and not (
                key in first.varied and (key.startswith("channel.") or "gain" in key))}
    keys |= {"network.nodes": str(nodes), "protocol.algorithm": "confirmed"}
    quiet = Setup(keys, {})
    if not with_jammer:
        return quiet
    slots = quiet.values["superframe.slots"]
    return quiet.changed({
        "superframe.slots": str(slots), "jammer.strategy": "pulse",
        "jammer.budget": "1e12", "jammer.period": str(slots * (count + 1)),
        "jammer.duty": str(1 / (count + 1.001))})


def _mean(values: list[float]) -> float | None:
    return round(statistics.mean(values), 1) if values else None


def _gain_advice(snr_db: list[list[float | None]]) -> Iterator[str]:
    low, high = WANTED_SNR_DB
    for sender, row in enumerate(snr_db):
        levels = [level for level in row if level is not None]
        if not levels or low <= min(levels) <= max(levels) <= high:
            continue
        change = round((low + high - min(levels) - max(levels)) / 2)
        span = f"node {sender} is heard at {min(levels):.0f} to {max(levels):.0f} dB"
        if max(levels) - min(levels) > high - low:
            yield f"{span}: even out the attenuators and the others' rx_gain_db"
        elif change:
            way = "raise" if change > 0 else "lower"
            yield f"{span}: {way} its tx_gain_db by {abs(change)}"


def _jammer_advice(over_nodes_db: list[float | None], wanted_db: float,
                   frames: int) -> Iterator[str]:
    level = _mean([each for each in over_nodes_db if each is not None])
    if frames > 0 and wanted_db > 0:
        yield (f"{frames} frames got through the jammer: raise her tx_gain_db, or lower "
               "the nodes'")
    elif level is not None and abs(level - wanted_db) > _JAMMER_TOLERANCE_DB:
        way = "raise" if level < wanted_db else "lower"
        yield (f"the jammer is {level:.0f} dB over the nodes, and jammer.power_db is "
               f"{wanted_db:g}: {way} her tx_gain_db by {abs(level - wanted_db):.0f}")


def survey(lab: Lab | VirtualLab, first: Setup, nodes: int, with_jammer: bool) -> Json:
    count = 2 + nodes // 16 + with_jammer
    heard: dict[tuple[int, int], list[float]] = defaultdict(list)
    noise: dict[int, float] = {}
    frames = 0
    for result in lab.series(_setup(first, nodes, with_jammer, count), count, quiet=True):
        for node in result["per_node"]:
            if with_jammer and result["superframe"] == 0:
                frames += node["messages"] + node["beacons"]
                noise[node["node"]] = node["radio"].get("noise_db", 0)
                continue
            for sender, level in node.get("snr_db", {}).items():
                heard[int(sender), node["node"]].append(level)

    snr_db = [[_mean(heard[sender, node]) for node in range(nodes)]
              for sender in range(nodes)]
    received = [_mean([level for row in snr_db if (level := row[node]) is not None])
                for node in range(nodes)]
    jammer_db = [round(noise[node] - level, 1) if node in noise and level is not None
                 else None for node, level in enumerate(received)]
    advice = [*_gain_advice(snr_db),
              *_jammer_advice(jammer_db, first.values["jammer.power_db"], frames)]
    return {"format": FORMAT, "kind": "survey", "radios": lab.facts, "snr_db": snr_db,
            "jammer_over_nodes_db": jammer_db if noise else None, "advice": advice}


def missing_links(found: Json) -> list[str]:
    return [f"node {node} does not hear node {sender}"
            for sender, row in enumerate(found["snr_db"])
            for node, level in enumerate(row) if level is None and node != sender]


def survey_text(found: Json) -> str:
    def line(title: str, levels: list[float | None]) -> str:
        return f"{title:<24}" + "".join(
            f"{'-' if level is None else format(level, '.1f'):>8}" for level in levels)

    nodes = range(len(found["snr_db"]))
    lines = [f"{'Es/N0 in dB, at node':<24}" + "".join(f"{node:>8}" for node in nodes)]
    lines += [line(f"  from node {node}", found["snr_db"][node]) for node in nodes]
    if found["jammer_over_nodes_db"]:
        lines.append(line("The jammer, over those", found["jammer_over_nodes_db"]))
    return "\n".join(lines + [f"Advice: {each}." for each in found["advice"]])
