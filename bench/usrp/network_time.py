# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures network time in rehearsals, for docs/network-time.md.

Usage: network_time.py PROGRAM {lock,tracking,holdover,experiment} [RUNS]
"""

import json
import statistics
import subprocess
import sys
from typing import Any

Json = dict[str, Any]

# The hosts are within 2 s and the oscillators within 2.5 ppm, by default.
FOUR_RADIOS = ["--nodes", "4", "--set", "radio.channels=2", "--set",
               "radio.sample_rate=781250", "--set", "channel.snr_db=10",
               "--time-source", "network", "--json"]
FIVE_MINUTES = 101_725  # slots
COMPARED = ("slots", "last_informed_slot", "max_node_cost", "mean_node_cost")


def results(program: str, *arguments: object) -> list[Json]:
    run = subprocess.run([program, *map(str, arguments)], stdout=subprocess.PIPE)
    return [json.loads(line) for line in run.stdout.splitlines()]


def rehearsed(program: str, seed: int, *arguments: object) -> Json:
    (result,) = results(program, "rehearse", *FOUR_RADIOS, "--seed", seed, *arguments)
    return result


def spread(values: list[float]) -> str:
    return f"median {statistics.median(values):.3g}, at most {max(values):.3g}"


def lock(program: str, runs: int) -> None:
    done = [rehearsed(program, seed, "--algorithm", "confirmed", "--budget", 40)
            for seed in range(1, runs + 1)]
    locked = [run for run in done
              if run["outcome"] == "success" and run["jammer_cost"] == 40]
    print(f"all five radios locked, and the broadcast succeeded: {len(locked)} of {runs}")
    for name in ("time_lock_s", "max_timing_error_us"):
        print(f"{name}: {spread([run['radio'][name] for run in locked])}")


def tracking(program: str, runs: int) -> None:
    """Five minutes in which nobody jams, and a node acts as rarely as after T = 1e5."""
    for seed in range(1, runs + 1):
        run = rehearsed(program, seed, "--set", "protocol.first_iteration=5",
                        "--max-slots", FIVE_MINUTES)
        print(json.dumps(run["radio"]), flush=True)


def holdover(program: str, runs: int) -> None:
    """Every frame is blocked for five minutes."""
    for seed in range(1, runs + 1):
        run = rehearsed(program, seed, "--budget", 1e6, "--max-slots", FIVE_MINUTES)
        print(json.dumps(run["radio"]), flush=True)


def experiment(program: str, runs: int) -> None:
    for algorithm in ("multicast", "confirmed"):
        options = ("--algorithm", algorithm, "--budget", 1e5)
        predicted = results(program, "sim", "--nodes", 4, *options, "--trials", 1000,
                            "--set", "protocol.lookahead=32", "--json")
        for seed in range(1, runs + 1):
            run = rehearsed(program, seed, *options)
            print(algorithm, run["outcome"], json.dumps(run["radio"]))
            for name in COMPARED:
                values = [each[name] for each in predicted]
                print(f"  {name}: {run[name]}, against {statistics.mean(values):.0f} "
                      f"with a deviation of {statistics.pstdev(values):.0f}", flush=True)


if __name__ == "__main__":
    measure, default_runs = {"lock": (lock, 100), "tracking": (tracking, 3),
                             "holdover": (holdover, 3),
                             "experiment": (experiment, 1)}[sys.argv[2]]
    measure(sys.argv[1], int(sys.argv[3]) if sys.argv[3:] else default_runs)
