# SPDX-License-Identifier: GPL-3.0-or-later
"""Networks and nodes against their air time. Usage: flowgraphs.py PROGRAM"""

import json
import os
import subprocess
import sys
import time

import numpy as np
from gnuradio import blocks, epicast, gr


def loopback(program: str, nodes: int, slots: int) -> None:
    # Core never slows down, and this jammer keeps it from halting.
    command = [program, "loopback", "--json", "--algorithm", "core", "--channels", "8",
               "--nodes", str(nodes), "--max-slots", str(slots), "--jammer", "random",
               "--budget", "1e7", "--set", "jammer.fraction=0.7"]
    began = time.monotonic()
    # A child's rusage would count the Python that started it, so GNU time measures.
    done = subprocess.run(["time", "-qf", "%M", *command], capture_output=True)
    result, peak_kib = json.loads(done.stdout), int(done.stderr.split()[-1])
    air = result["slots"] * result["slot_seconds"]
    print(f"loopback, {nodes} nodes, {result['slots']:,} slots: "
          f"{air / (time.monotonic() - began):.2f} times real time, "
          f"{peak_kib / 1024:.0f} MiB")


def busy_node(index: int, doing: str, slots: int = 4000) -> None:
    """A flood's node acts in every slot, which no step of the algorithms exceeds."""
    rate = 25e6
    scenario = epicast.scenario({
        "protocol.algorithm": "flood", "network.nodes": 16, "protocol.lookahead": 32,
        "protocol.max_slots": slots, "radio.sample_rate": rate,
        "radio.noise_floor_db": -90})
    noise = np.random.default_rng(1).standard_normal(1 << 18, np.float32)
    flowgraph, node = gr.top_block(), epicast.node(scenario, index)
    monitor = epicast.monitor(scenario, index)
    flowgraph.connect(blocks.vector_source_c(0.01 * noise.view(np.complex64), True), node,
                      blocks.null_sink(gr.sizeof_gr_complex))
    flowgraph.msg_connect(epicast.message_source(scenario), "message", node, "message")
    flowgraph.msg_connect(node, "status", monitor, "status")

    began = time.process_time()
    flowgraph.start()
    while not monitor.complete():
        time.sleep(0.01)
    spent = time.process_time() - began
    flowgraph.stop()
    flowgraph.wait()
    result = json.loads(monitor.result())
    done = result["max_node_cost"] - result["radio"]["listens_lost"]
    print(f"one node on one core, {doing} in {done:,} of {slots:,} slots: "
          f"{slots * scenario.slot_samples() / spent / 1e6:.0f} MS/s")


def main() -> None:
    for nodes, slots in ((16, 3000), (16, 30000), (64, 6000)):
        loopback(sys.argv[1], nodes, slots)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    busy_node(0, "sending")
    busy_node(1, "trying to decode")


if __name__ == "__main__":
    main()
