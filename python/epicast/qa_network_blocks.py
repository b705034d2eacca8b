# SPDX-License-Identifier: GPL-3.0-or-later
"""Networks wired in Python from the node, channel, jammer and monitor blocks."""

import json
import tempfile
from pathlib import Path

from gnuradio import blocks, epicast, gr, gr_unittest, pdu
from messages import messages_in

TRIO = {"network.nodes": 3, "jammer.budget": 100, "protocol.max_slots": 300}


class Network(gr.top_block):
    def __init__(self, message, keys=TRIO, result_file=""):
        super().__init__()
        self.scenario = scenario = epicast.scenario(keys)
        self.channel = channel = epicast.loopback_channel(scenario, 10, 5)
        self.monitor = epicast.monitor(scenario, result_file=result_file)
        self.stores = [blocks.message_debug() for _ in range(3)]
        nodes = [epicast.node(scenario, index) for index in range(3)]
        for index, node in enumerate(nodes):
            self.connect((channel, index), node, (channel, index))
            self.msg_connect(node, "declare", channel, "declare")
            self.msg_connect(node, "status", self.monitor, "status")
            self.msg_connect(node, "delivered", self.stores[index], "store")
        self.msg_connect(self.monitor, "result", channel, "stop")

        jammer = epicast.jammer(scenario)
        self.connect(jammer, (channel, 3))
        self.msg_connect(channel, "demand", jammer, "demand")

        to_pdu = pdu.tagged_stream_to_pdu(gr.types.byte_t, "length")
        self.connect(blocks.vector_source_b(list(message)),
                     blocks.stream_to_tagged_stream(1, 1, len(message), "length"), to_pdu)
        self.msg_connect(to_pdu, "pdus", nodes[0], "message")

    def result(self, max_items=1 << 20):
        self.run(max_items)
        return json.loads(self.monitor.result())


class Networks(gr_unittest.TestCase):
    def test_each_node_delivers_a_stock_blocks_pdu_once(self):
        network = Network(b"\x00\xffany bytes")
        network.run()
        for store in network.stores:
            self.assertEqual(
                [data for _, data in messages_in(store)],
                [b"\x00\xffany bytes"])

    def test_buffer_sizes_change_nothing(self):
        (expected,) = epicast.simulate(TRIO, per_node=True)
        for max_items in (501, 7000):
            self.assertEqual(Network(b"hi").result(max_items)["per_node"],
                             expected["per_node"])

    def test_an_observer_sees_its_slots_and_changes_nothing(self):
        keys = {**TRIO, "channel.cfo_hz": 5000, "channel.drift_ppm": 2}
        network, sink = Network(b"hi", keys), blocks.vector_sink_c()
        network.connect((network.channel, 3), sink)
        self.assertEqual(network.result(), Network(b"hi", keys).result())
        self.assertEqual(len(sink.data()), 5 * network.scenario.slot_samples())

    def test_a_message_over_the_capacity_ends_the_run(self):
        result = Network(bytes(33)).result()
        self.assertEqual((result["outcome"], result["slots"]), ("interrupted", 0))

    def test_the_monitor_writes_its_result_and_tells_its_progress(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "result.json"
            network = Network(b"hi", result_file=str(path))
            self.assertFalse(network.monitor.complete())
            self.assertEqual(network.result(), json.loads(path.read_text()))
        progress = network.monitor.progress()
        self.assertTrue(network.monitor.complete())
        self.assertEqual((progress.slots, progress.informed, progress.jammer_cost),
                         (300, 3, 100))


class Guards(gr_unittest.TestCase):
    ON_AIR = {"usrp.start_time": 100, "network.nodes": 4, "jammer.budget": 7}

    def test_a_jammer_on_air_needs_the_statement(self):
        with self.assertRaisesRegex(ValueError, "cabled or shielded"):
            epicast.jammer(epicast.scenario(self.ON_AIR, level="air"))

    def test_a_jammer_on_air_stops_at_its_budget(self):
        jammer = epicast.jammer(epicast.scenario(self.ON_AIR, level="air"), True)
        flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
        flowgraph.connect(jammer, sink)
        flowgraph.run()
        # Two channels a slot: three whole slots, and half of a fourth.
        self.assertEqual([str(tag.key) for tag in sink.tags()].count("tx_time"), 4)
        self.assertEqual(jammer.spent(), 7)

    def test_blocks_refuse_what_cannot_work(self):
        air = epicast.scenario(self.ON_AIR, level="air")
        slots = epicast.scenario(level="slots")
        for cause, make in (
            ("no node 9", lambda: epicast.node(epicast.scenario(), 9)),
            ("key", lambda: epicast.node(air)),
            ("level", lambda: epicast.node(slots)),
            ("level loopback", lambda: epicast.loopback_channel(air)),
            ("scenario is required", lambda: epicast.framer(None)),
            ("no/such", lambda: epicast.monitor(air, 0, "no/such/folder.json")),
        ):
            with self.subTest(cause), self.assertRaisesRegex(epicast.input_error, cause):
                make()


if __name__ == "__main__":
    gr_unittest.main()
