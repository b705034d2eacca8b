#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""How a node's cost grows with the jammer's budget: sweeps/paper.toml, from Python."""

from statistics import mean

from gnuradio import epicast

BUDGETS = (1e8, 1e10, 1e12, 1e14)
VARIANTS = (("core", None), ("multicast", None), ("multicast", 4),
            ("adv", None), ("adv", 4))


def main() -> None:
    print(f"{'Budget':<18}" + "".join(f"{budget:>10.0e}" for budget in BUDGETS))
    for algorithm, channels in VARIANTS:
        costs = []
        for budget in BUDGETS:
            settings = {"network.nodes": 64, "network.channels": channels,
                        "protocol.algorithm": algorithm,
                        "jammer.strategy": "keep_awake", "jammer.budget": budget}
            results = epicast.simulate(settings, engine="statistical", trials=5)
            costs.append(mean(result["max_node_cost"] for result in results))
        name = results[0]["variant"]
        print(f"{name:<18}" + "".join(f"{cost:>10.1e}" for cost in costs))


if __name__ == "__main__":
    main()
