# SPDX-License-Identifier: GPL-3.0-or-later
"""A loopback network as a list of wires that a test may change, and GNU Radio's log."""

import json
import os
import threading

from gnuradio import epicast, gr

TRIO = {"network.nodes": 3, "message.text": "Meet at dawn"}
PATIENCE_S = 300


def run_to_end(flowgraph):
    """Fails where run() would hang."""
    flowgraph.start()
    waiter = threading.Thread(target=flowgraph.wait)
    waiter.start()
    waiter.join(PATIENCE_S)
    has_hung = waiter.is_alive()
    flowgraph.stop()
    waiter.join()
    assert not has_hung, "the flowgraph hangs"


class Wired:
    """Blocks by name, and wires as (block, port, block, port). Streams have numbers."""

    def __init__(self, keys=TRIO, in_parts=False, jammer=False):
        self.scenario = scenario = epicast.scenario(keys)
        self.count = int(scenario.get("network.nodes"))
        self.blocks = {"channel": epicast.loopback_channel(scenario),
                       "monitor": epicast.monitor(scenario),
                       "source": epicast.message_source(scenario)}
        self.wires = [("source", "message", "node0", "message")]
        self.flowgraph = None
        for k in range(self.count):
            node = f"node{k}"
            self.wires += [(node, "declare", "channel", "declare"),
                           (node, "status", "monitor", "status")]
            if in_parts:
                self.add_parts(k)
            else:
                self.blocks[node] = epicast.node(scenario, k)
                self.wires += [(node, 0, "channel", k), ("channel", k, node, 0)]
        if jammer:
            self.interfere(epicast.jammer(scenario))
            self.wires.append(("channel", "demand", "jammer", "demand"))

    def add_parts(self, k):
        self.blocks.update({
            f"node{k}": epicast.protocol(self.scenario, k),
            f"framer{k}": epicast.framer(self.scenario, k),
            f"tx{k}": epicast.hop_transmitter(self.scenario),
            f"rx{k}": epicast.hop_receiver(self.scenario),
            f"detector{k}": epicast.energy_detector(self.scenario),
            f"deframer{k}": epicast.deframer(self.scenario)})
        self.wires += [(f"tx{k}", 0, "channel", k), ("channel", k, f"rx{k}", 0)]
        self.wires += [(f"{source}{k}", port, f"{sink}{k}", port)
                       for source, port, sink in (
            ("node", "send", "framer"), ("framer", "frame", "tx"),
            ("node", "listen", "rx"), ("rx", "time", "node"), ("rx", "slot", "detector"),
            ("detector", "detection", "deframer"), ("deframer", "heard", "node"))]

    def interfere(self, block):
        self.blocks["jammer"] = block
        self.wires.append(("jammer", 0, "channel", self.count))
        return self

    def unwire(self, block, port):
        (wire,) = [wire for wire in self.wires if wire[:2] == (block, port)]
        self.wires.remove(wire)
        return wire

    def insert(self, block, port, *between):
        """Puts blocks into the wire from a port; message blocks by `in` and `out`."""
        _, _, sink, sink_port = self.unwire(block, port)
        is_stream = isinstance(port, int)
        for each in between:
            name = f"inserted{len(self.blocks)}"
            self.blocks[name] = each
            self.wires.append((block, port, name, 0 if is_stream else "in"))
            block, port = name, 0 if is_stream else "out"
        self.wires.append((block, port, sink, sink_port))
        return self

    def build(self):
        if self.flowgraph is None:
            self.flowgraph = gr.top_block()
            for source, port, sink, sink_port in self.wires:
                ends = (self.blocks[source], port), (self.blocks[sink], sink_port)
                if isinstance(port, int):
                    self.flowgraph.connect(*ends)
                else:
                    self.flowgraph.msg_connect(*ends)
        return self.flowgraph

    def result(self):
        return json.loads(self.blocks["monitor"].result())

    def run(self):
        run_to_end(self.build())
        return self.result()


class Log:
    """Takes standard output and error, where GNU Radio logs, for a `with` block."""

    def __enter__(self):
        self.text, self.changed = "", threading.Condition()
        self.saved = [os.dup(1), os.dup(2)]
        reading, writing = os.pipe()
        os.dup2(writing, 1)
        os.dup2(writing, 2)
        os.close(writing)
        self.reader = threading.Thread(target=self.read, args=(reading,))
        self.reader.start()
        return self

    def read(self, descriptor):
        with open(descriptor, errors="replace") as lines:
            for line in lines:
                with self.changed:
                    self.text += line
                    self.changed.notify_all()

    def wait_for(self, words):
        with self.changed:
            assert self.changed.wait_for(lambda: words in self.text, PATIENCE_S), (
                f"{words!r} is not in {self.text!r}")

    def __exit__(self, *_):
        for descriptor, saved in enumerate(self.saved, 1):
            os.dup2(saved, descriptor)
            os.close(saved)
        self.reader.join()
