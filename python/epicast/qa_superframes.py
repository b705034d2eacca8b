# SPDX-License-Identifier: GPL-3.0-or-later
"""Series of superframes, in the simulator and in flowgraphs."""

import hashlib
import json
import random
import tempfile
from pathlib import Path

from flowgraphs import Log, Wired, run_to_end
from gnuradio import blocks, epicast, gr, gr_unittest
from messages import messages_in, post
from scipy import stats

TRIO = {"network.nodes": 3, "protocol.algorithm": "confirmed", "radio.channels": 2}
RUN = ("superframe", "source", "outcome", "slots", "jammer_cost", "per_node")


def runs_of(results):
    return [[result[field] for field in RUN] for result in results]


def stored(flowgraph, block, port):
    store = blocks.message_debug()
    flowgraph.msg_connect(block, port, store, "store")
    return store


def labels(pdus):
    return [(fields["source"], fields["sequence"], data) for fields, data in pdus]


class Simulator(gr_unittest.TestCase):
    def test_a_late_superframe_has_the_distribution_of_a_single_run(self):
        for engine, keys in (
                ("exact", {"jammer.strategy": "random", "jammer.budget": 1500}),
                ("exact", {"protocol.algorithm": "core", "jammer.budget": 900}),
                ("exact", {"protocol.algorithm": "flood", "jammer.budget": 50}),
                ("exact", {"protocol.algorithm": "confirmed", "message.text": "x" * 300,
                           "jammer.strategy": "reactive", "jammer.budget": 300}),
                ("statistical", {"protocol.algorithm": "adv", "jammer.budget": 5000})):
            keys = {"network.nodes": 5, **keys}
            single = epicast.simulate({**keys, "seed": 2}, engine=engine, trials=300)
            series = epicast.simulate(
                {**keys, "superframe.count": 4, "network.sources": [0, 3]},
                engine=engine, trials=300)
            self.assertEqual({(r["superframe"], r["source"]) for r in series[3::4]},
                             {(3, 3)})
            self.assertLessEqual(sum(r["outcome"] != "success" for r in series), 3)
            for field in ("slots", "max_node_cost", "last_informed_slot", "jammer_cost"):
                with self.subTest(keys=keys, field=field):
                    first, fourth, alone = (
                        [result[field] for result in results]
                        for results in (series[::4], series[3::4], single))
                    self.assertGreater(stats.ks_2samp(fourth, alone, method="asymp")[1],
                                       1e-3)
                    if field == "last_informed_slot":
                        self.assertLess(abs(stats.spearmanr(first, fourth)[0]), 0.2)

    def test_the_first_superframe_is_the_single_run_of_that_seed(self):
        keys = {"network.nodes": 4, "jammer.strategy": "bursts", "jammer.budget": 700}
        (single,) = epicast.simulate(keys, per_node=True)
        first, _ = epicast.simulate({**keys, "superframe.count": 2}, per_node=True)
        self.assertEqual(first["per_node"], single["per_node"])
        self.assertNotIn("superframe", single)

    def test_a_jammer_in_python_is_told_each_source(self):
        class Watcher:
            kind, first_known = "adaptive", []

            def jam(self, view):
                if view.slot == view.step_start and view.step == 0:
                    self.first_known.append(set(view.informed))

        epicast.simulate({**TRIO, "radio.channels": None, "jammer.budget": 1,
                          "superframe.count": 3, "network.sources": [2, 1]},
                         jammer=Watcher())
        self.assertEqual(Watcher.first_known, [{2}, {1}, {2}])

    def test_an_endless_series_is_refused_where_results_are_kept(self):
        for run in (epicast.simulate, epicast.loopback):
            self.assertRaisesRegex(ValueError, "superframe.count", run,
                                   {"superframe.count": 0})


class Flowgraphs(gr_unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def test_loopback_and_a_flowgraph_of_nodes_equal_the_simulator(self):
        for keys in (
                {"message.text": "x" * 300, "jammer.strategy": "random",
                 "jammer.budget": 500, "protocol.lookahead": 3},
                {"jammer.strategy": "reactive", "jammer.budget": 100},
                {"protocol.algorithm": "multicast", "jammer.strategy": "bursts",
                 "jammer.budget": 400, "superframe.slots": 1200},
                {"protocol.algorithm": "flood", "jammer.budget": 20},
                {"protocol.algorithm": "adv", "superframe.slots": 500},
                {"protocol.algorithm": "core", "protocol.a": 100}):
            with self.subTest(keys), Log():
                wired = Wired({**TRIO, "superframe.count": 3, "network.sources": [2, 0],
                               **keys}, jammer="jammer.budget" in keys)
                wired.wires.append(("source", "message", "node2", "message"))
                results = stored(wired.build(), wired.blocks["monitor"], "result")
                wired.run()
                expected = runs_of(epicast.simulate(wired.scenario, per_node=True))
                self.assertEqual(runs_of(epicast.loopback(wired.scenario)), expected)
                self.assertEqual(
                    runs_of(json.loads(text) for _, text in messages_in(results)),
                    expected)

    def test_200_messages_reach_every_node_whole_once_and_in_order_through_bursts(self):
        chance = random.Random(1)
        sizes = [1, 4096, 64, 65] + [chance.randint(1, 4096) for _ in range(196)]
        messages = [chance.randbytes(size) for size in sizes]
        for index, message in enumerate(messages):
            (self.folder / str(index)).write_bytes(message)
        scenario = epicast.scenario({
            **TRIO, "network.nodes": 4, "radio.sample_rate": 781_250,
            "network.sources": [0, 1, 3], "message.list": self.folder,
            "superframe.slots": 2700, "jammer.strategy": "bursts", "jammer.budget": 1e6,
            "jammer.period": 100_000, "jammer.duty": 0.06})
        flowgraph, network = gr.top_block(), epicast.network(scenario)
        flowgraph.msg_connect(epicast.message_source(scenario), "message",
                              network, "message")
        delivered, confirmed, results = (stored(flowgraph, network, port)
                                         for port in ("delivered", "confirmed", "result"))
        with Log():
            flowgraph.run()

        expected = sorted(((0, 1, 3)[index % 3], index // 3, message)
                          for index, message in enumerate(messages))
        pdus = messages_in(delivered)
        for node in range(4):
            own = labels(pdu for pdu in pdus if pdu[0]["node"] == node)
            self.assertEqual(sorted(own, key=lambda label: label[0]), expected)
        self.assertEqual(sorted(labels(messages_in(confirmed))), expected)
        rows = [json.loads(text) for _, text in messages_in(results)]
        self.assertGreater(sum(row["jammer_cost"] == 2 * 2700 for row in rows), 2)
        # Some had arrived before their repeat, and were not delivered twice.
        self.assertTrue(any(row["informed"] > 1 and row["message"]["confirmed"] is False
                            for row in rows if row["message"]))

    def test_queued_pdus_all_arrive_and_the_rest_are_refused_aloud(self):
        protocol = Wired({**TRIO, "superframe.count": 3, "message.queue_length": 3},
                         in_parts=True)
        protocol.unwire("source", "message")
        delivered = stored(protocol.build(), protocol.blocks["node2"], "delivered")
        confirmed = stored(protocol.build(), protocol.blocks["node0"], "confirmed")
        for text in (b"one", b"x" * 33, b"", b"two", b"three", b"four"):
            post(protocol.blocks["node0"], "message", {}, text)
        post(protocol.blocks["node1"], "message", {}, b"five")
        with Log() as log:
            protocol.run()
        expected = [(0, 0, b"one"), (0, 1, b"two"), (0, 2, b"three")]
        self.assertEqual(labels(messages_in(delivered)), expected)
        self.assertEqual(labels(messages_in(confirmed)), expected)
        for words in ("radio.message_bytes, is 32", "idle turn", "queue is full",
                      "node 1 is not a source"):
            self.assertIn(words, log.text)

    def test_an_endless_network_takes_a_pdu_for_any_source_while_it_runs(self):
        scenario = epicast.scenario({**TRIO, "superframe.count": 0,
                                     "network.sources": [0, 2]})
        file = self.folder / "results.jsonl"
        flowgraph, network = gr.top_block(), epicast.network(scenario, str(file), True)
        delivered = stored(flowgraph, network, "delivered")
        with Log() as log:
            flowgraph.start()
            log.wait_for("none")
            post(network, "message", {"for_node": 2}, b"late")
            log.wait_for("4 B, confirmed")
            written = [json.loads(line) for line in file.read_text().split("\n")[:-1]]
            flowgraph.stop()
            flowgraph.wait()
        self.assertEqual(labels(messages_in(delivered)), [(2, 0, b"late")] * 3)
        self.assertEqual(written[0]["delivered_sha256"],
                         [hashlib.sha256(b"").hexdigest()] * 3)
        self.assertIsNone(written[0]["message"])

    def test_a_flowgraph_of_nodes_ends_with_its_list_and_can_run_again(self):
        (self.folder / "list").write_text("one\ntwo\nthree\n")
        wired = Wired({**TRIO, "message.list": self.folder / "list",
                       "network.sources": [0, 1]})
        with Log():
            self.assertIn("node 1", wired.run()["fault"])
        wired = Wired({**TRIO, "message.list": self.folder / "list",
                       "network.sources": [0, 1]})
        wired.wires.append(("source", "message", "node1", "message"))
        delivered = stored(wired.build(), wired.blocks["node2"], "delivered")
        for _ in range(2):
            self.assertEqual(wired.run()["superframe"], 2)
        self.assertEqual(labels(messages_in(delivered)),
                         [(0, 0, b"one"), (1, 0, b"two"), (0, 1, b"three")] * 2)

    def test_frames_of_an_earlier_superframe_or_run_are_noise(self):
        keys = {**TRIO, "superframe.count": 2, "message.text": "stale"}
        flowgraph, band = gr.top_block(), blocks.vector_sink_c()
        scenario = epicast.scenario(keys)
        network = epicast.network(scenario)
        flowgraph.msg_connect(epicast.message_source(scenario), "message",
                              network, "message")
        head = blocks.head(gr.sizeof_gr_complex, 150 * scenario.slot_samples())
        flowgraph.connect(network, head, band)
        run_to_end(flowgraph)

        # Into the next superframe of the same run, and the same slots of another.
        for seed, superframe in ((1, 1), (2, 0)):
            scenario = epicast.scenario({**keys, "seed": seed, "message.text": "fresh",
                                         "superframe.slots": 900})
            flowgraph, network = gr.top_block(), epicast.network(scenario)
            flowgraph.msg_connect(epicast.message_source(scenario), "message",
                                  network, "message")
            flowgraph.connect(blocks.vector_source_c(band.data()),
                              blocks.multiply_const_cc(4),
                              blocks.delay(gr.sizeof_gr_complex,
                                           superframe * 900 * scenario.slot_samples()),
                              network)
            delivered, results = (stored(flowgraph, network, port)
                                  for port in ("delivered", "result"))
            run_to_end(flowgraph)
            replayed = json.loads(messages_in(results)[superframe][1])
            self.assertGreater(replayed["jammer_cost"], 100)
            self.assertEqual(replayed["delivered_sha256"],
                             [hashlib.sha256(b"fresh").hexdigest()] * 3)
            self.assertEqual([text for _, text in messages_in(delivered)], [b"fresh"] * 6)


if __name__ == "__main__":
    gr_unittest.main()
