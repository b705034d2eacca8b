# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the table of latency and goodput in docs/superframes.md.

Run it with PYTHONPATH=build/python.
"""

import statistics

from gnuradio import epicast

SUPERFRAMES = 10


def row(nodes: int, length: int) -> str:
    keys: dict[str, object] = {
        "network.nodes": nodes, "protocol.algorithm": "confirmed",
        "message.text": "x" * length, "radio.message_bytes": length,
        "superframe.count": SUPERFRAMES}
    results = epicast.loopback(keys)
    slot, slots = results[0]["slot_seconds"], results[0]["scenario"]["superframe.slots"]
    confirmed = sum(result["message"]["confirmed"] for result in results)
    informed = max(result["last_informed_slot"] for result in results)
    latency = max(result["per_node"][0]["halted_at"] for result in results)
    # The default message takes one frame, as an empty one does.
    idle = epicast.loopback(keys | {"message.text": None})
    cost = statistics.mean(result["mean_node_cost"] for result in idle)
    return (f"| {nodes} | {length:,} | {informed * slot:.1f} s | {latency * slot:.1f} s "
            f"| {8 * length * confirmed / (SUPERFRAMES * slots * slot):,.0f} bit/s "
            f"| {100 * cost / slots:.0f}% |")


if __name__ == "__main__":
    print(f"| n | Bytes | All have it, at worst of {SUPERFRAMES} | Latency | Goodput "
          "| Idle duty cycle |\n|--:|--:|--:|--:|--:|--:|")
    for nodes in (4, 16):
        for length in (32, 256, 1500, 4096):
            print(row(nodes, length), flush=True)
