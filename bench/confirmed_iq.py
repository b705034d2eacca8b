# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the loopback tables of docs/jammers.md and docs/confirmed.md."""

from statistics import mean
from typing import Any

from gnuradio import epicast

NODES = 6


def runs(settings: dict[str, Any], trials: int) -> list[dict[str, Any]]:
    scenario = epicast.scenario(settings)
    return [epicast.loopback(scenario, trial=trial) for trial in range(trials)]


def reaction_table(trials: int = 20) -> None:
    print("| Reaction (µs) | MultiCast delivers | Her energy | `confirmed` delivers "
          "| By slot | Her energy |\n|--:|--:|--:|--:|--:|--:|")
    for reaction in (5, 20, 1000, 2000, 2100, 2200, 2600, 2700, 50_000):
        cells = [f"{reaction:,}"]
        for algorithm in ("multicast", "confirmed"):
            results = runs({"network.nodes": 4, "protocol.algorithm": algorithm,
                            "jammer.strategy": "reactive", "jammer.budget": 1000,
                            "jammer.reaction_us": reaction}, trials)
            cells.append(f"{sum(run['informed'] == 4 for run in results)} of {trials}")
            fields = ["last_informed_slot"] * (algorithm == "confirmed") + ["jammer_cost"]
            cells += [f"{mean(run[field] for run in results):,.0f}" for field in fields]
        print("|", " | ".join(cells), "|", flush=True)


def link_table(trials: int = 100) -> None:
    print("| The last node hears at | and is heard at | Informed | Source confirms "
          "| Confirms wrongly | and names no node |\n|--:|--:|--:|--:|--:|--:|")
    last = NODES - 1
    for hears, heard in ((5, 5), (2, 2), (1, 1), (0, 0), (-1, -1), (-20, -20),
                         (0, 20), (-20, 20), (20, -20)):
        gains = [heard - 20 if sender == last else hears - 20 if receiver == last else 0
                 for sender in range(NODES) for receiver in range(NODES)]
        results = runs({"network.nodes": NODES, "protocol.algorithm": "confirmed",
                        "protocol.max_slots": 3400, "channel.link_gains_db": gains},
                       trials)
        confirmed = [run for run in results if run["per_node"][0]["confirmed"]]
        wrong = [run for run in confirmed if run["informed"] < NODES]
        counts = (sum(run["informed"] == NODES for run in results), len(confirmed),
                  len(wrong), sum(not run["unheard"] for run in wrong))
        print(f"| {hears} dB | {heard} dB |", " | ".join(map(str, counts)), "|",
              flush=True)


if __name__ == "__main__":
    reaction_table()
    print()
    link_table()
