# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs `epicast rehearse`, and prints each process's load and its memory over time.

Usage: watch_rehearsal.py PROGRAM [OPTION ...]
"""

import json
import os
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple


class Reading(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float


def read_family(parent: int) -> dict[str, Reading]:
    """The air's process and its children, by name."""
    readings = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            fields = (folder / "stat").read_text().rpartition(")")[2].split()
            if parent not in (int(folder.name), int(fields[1])) or fields[0] == "Z":
                continue
            serial = re.search(r"serial=(\w+)", (folder / "cmdline").read_text())
        except OSError:
            continue
        if serial or int(folder.name) == parent:
            readings[f"radio {serial[1]}" if serial else "air"] = Reading(
                time.monotonic(),
                (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"),
                int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 2**20)
    return readings


def describe(readings: list[Reading]) -> str:
    """Leaves out setting up and ending."""
    marks = [readings[int(share * len(readings))] for share in (0.2, 0.4, 0.6, 0.8, 0.95)]
    first, last = marks[0], marks[-1]
    load = (last.cpu_seconds - first.cpu_seconds) / (last.seconds - first.seconds)
    memory = " ".join(f"{mark.mebibytes:.1f}" for mark in marks)
    return f"{load:4.0%} of a core, {last.cpu_seconds:.0f} s in all; MiB: {memory}"


def main(program: str, *options: str) -> int:
    history = defaultdict(list)
    with subprocess.Popen([program, "rehearse", "--json", *options],
                          stdout=subprocess.PIPE) as rehearsal:
        while True:
            try:
                output = rehearsal.communicate(timeout=0.5)[0]
                break
            except subprocess.TimeoutExpired:
                for name, reading in read_family(rehearsal.pid).items():
                    history[name].append(reading)
    if results := [json.loads(line) for line in output.splitlines()]:
        outcomes = Counter(result["outcome"] for result in results)
        slots = sum(result["slots"] for result in results)
        sends = sum(node["sends"] for result in results for node in result["per_node"])
        print(f"{dict(outcomes)}: {slots} slots, {sends} sends")
        print(results[-1]["radio"])
    for name, readings in sorted(history.items()):
        if len(readings) >= 5:
            print(f"{name:13}{describe(readings)}")
    print(f"load average {os.getloadavg()[0]:.1f}")
    return rehearsal.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
