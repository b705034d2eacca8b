# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds two source trees from cold and measures them in turns, in one run."""

import argparse
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

# What was measured, by name and unit. Less is better in each.
Figures = dict[tuple[str, str], float]


def timed(command: list[str], ccache: Path | None = None) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak MiB. GNU time forks from a small process, so
    the peak does not include this interpreter."""
    environment = os.environ | ({"CCACHE_DIR": str(ccache)} if ccache else {})
    with tempfile.NamedTemporaryFile("r") as report:
        began = time.monotonic()
        done = subprocess.run(["time", "-qo", report.name, "-f", "%U %S %M", *command],
                              env=environment, capture_output=True, text=True)
        wall = time.monotonic() - began
        user, system, peak_kib = map(float, report.read().split())
    # A loopback run that is cut off at --max-slots exits with 1.
    if done.returncode > ("loopback" in command):
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return wall, user + system, peak_kib / 1024


def build(tree: Path) -> Figures:
    """Times tools/demo with an empty ccache, and then adds the benchmarks."""
    ccache, folder = tree / "ccache", str(tree / "build")
    wall, cpu, _ = timed([str(tree / "tools/demo"), "--help"], ccache)
    timed(["cmake", "-DEPICAST_BENCHMARKS=ON", folder], ccache)
    timed(["cmake", "--build", folder, "--parallel", str(len(os.sched_getaffinity(0))),
           "--target", "bench_engine", "bench_radio_speed"], ccache)
    return {("First build", "CPU s"): cpu, ("First build", "s"): wall}


def loopback(tree: Path) -> Figures:
    figures: Figures = {}
    for nodes in (16, 64):
        wall, _, peak = timed([
            str(tree / "build/apps/epicast"), "loopback", "--nodes", str(nodes),
            "--jammer", "random", "--budget", "1e9", "--max-slots", "4000"])
        figures[f"Loopback, {nodes} nodes", "s"] = wall
        figures[f"Loopback, {nodes} nodes", "MiB"] = peak
    return figures


def engines(tree: Path) -> Figures:
    table = subprocess.check_output([tree / "build/bench/bench_engine"], text=True)
    figures: Figures = {}
    for line in table.splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if line.endswith("MiB |"):
            name = "{}, {}, n = {}, T = {}".format(*cells)
            figures[name, "CPU s"] = float(cells[5].split()[0])
            figures[name, "MiB"] = float(cells[6].split()[0])
        elif found := re.search(r"([\d.]+) ns an action", line):
            figures[f"exact, {cells[0]}", "ns an action"] = float(found[1])
    return figures


def radio(tree: Path) -> Figures:
    with tempfile.NamedTemporaryFile("r") as report:
        _, _, peak = timed([
            str(tree / "build/bench/bench_radio_speed"), "--benchmark_min_time=0.1",
            f"--benchmark_out={report.name}", "--benchmark_out_format=json"])
        runs = json.load(report)["benchmarks"]
    figures: Figures = {(run["name"], "ns an item"): 1e9 / run["items_per_second"]
                        for run in runs}
    return figures | {("All radio benchmarks", "MiB"): peak}


def compare(measure: Callable[[Path], Figures], trees: list[Path], turns: int) -> None:
    """Prints the median over the turns of each figure that both trees have."""
    samples: dict[tuple[str, str], tuple[list[float], ...]]
    samples = defaultdict(lambda: ([], []))
    for _ in range(turns):
        for side, tree in enumerate(trees):
            for key, value in measure(tree).items():
                samples[key][side].append(value)
    for (name, unit), sides in samples.items():
        if all(sides):
            before, after = (statistics.median(values) for values in sides)
            ratio = f"{before / after:.2f}" if after else ""
            print(f"| {name} | {unit} | {before:.4g} | {after:.4g} | {ratio} |",
                  flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", type=Path, nargs=2, help="the earlier one first")
    trees = [tree.resolve() for tree in parser.parse_args().trees]
    print("| Figure | Unit | Before | After | Before / after |\n|---|---|--:|--:|--:|")
    for measure, turns in ((build, 1), (loopback, 3), (radio, 5), (engines, 3)):
        compare(measure, trees, turns)


if __name__ == "__main__":
    main()
