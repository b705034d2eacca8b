# SPDX-License-Identifier: GPL-3.0-or-later
"""A network that is wired wrongly ends, and says what is wrong."""

import random
import threading

import pmt
from flowgraphs import TRIO, Log, Wired, run_to_end
from gnuradio import blocks, channels, epicast, gr, gr_unittest
from messages import messages_in, post

JAMMED = {**TRIO, "jammer.budget": 500}


class Relay(gr.basic_block):
    """Passes on so many messages. It holds the first until `release` is set."""

    def __init__(self, count=10**9, release=None):
        super().__init__("relay", None, None)
        self.left, self.release = count, release
        self.has_message = threading.Event()
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.pass_on)

    def pass_on(self, message):
        self.has_message.set()
        if self.release:
            self.release.wait()
        self.left -= 1
        if self.left >= 0:
            self.message_port_pub(pmt.intern("out"), message)


class Faults(gr_unittest.TestCase):
    def assert_fault(self, network, *words):
        with Log() as log:
            result = network.run()
        self.assertEqual(result["outcome"], "interrupted")
        self.assertIn(result["fault"], log.text)
        for word in words:
            self.assertIn(word, result["fault"])

    def test_a_forgotten_wire(self):
        for block, port, words in (
                ("node2", "status", ["`status` of node 2", "the monitor"]),
                ("node1", "declare", ["`declare` of node 1", "the loopback channel"]),
                ("channel", "demand", ["`demand` of the loopback channel", "the jammer"]),
                ("rx1", "slot", ["`slot` of node 1's hop receiver", "energy detector"])):
            with self.subTest(port):
                network = Wired(JAMMED, in_parts=block == "rx1", jammer=True)
                network.unwire(block, port)
                self.assert_fault(network, "is not connected", *words)

    def test_nodes_on_each_others_ports(self):
        network = Wired()
        network.blocks["node1"], network.blocks["node2"] = (
            network.blocks["node2"], network.blocks["node1"])
        self.assert_fault(network, "node 1's", "goes to input 2", "connect it to input 1")

    def test_an_index_twice(self):
        network = Wired()
        network.blocks["node2"] = epicast.node(network.scenario, 1)
        self.assert_fault(network, "two nodes have the index 1")

    def test_a_node_with_another_slot_length(self):
        network = Wired()
        other = epicast.scenario({**TRIO, "radio.payload_bytes": 128})
        network.blocks["node2"] = epicast.node(other, 2)
        self.assert_fault(network, "node 2", "radio.payload_bytes (128 and 32)")

    def test_a_stock_block_that_drops_tags(self):
        def untagging():
            return channels.channel_model(0, 0, 1, [1], 0, True)

        self.assert_fault(Wired().insert("node0", 0, untagging()),
                          "burst of node 0", "input 0", "mmse_resampler", "tag")
        self.assert_fault(Wired().insert("channel", 1, untagging()),
                          "node 1", "mmse_resampler", "tag")

    def test_a_block_that_swallows_messages(self):
        self.assert_fault(Wired().insert("node1", "declare", Relay(3)),
                          "`declare` of the loopback channel", "node 1")
        self.assert_fault(Wired().insert("node1", "status", Relay(3)),
                          "`status` of the monitor", "node 1")

    def test_a_wire_that_ends_in_a_stock_block(self):
        network = Wired()
        network.unwire("node2", "declare")
        network.blocks["store"] = blocks.message_debug()
        network.wires.append(("node2", "declare", "store", "store"))
        self.assert_fault(network, "`declare` of node 2 ends in message_debug")


class Warnings(gr_unittest.TestCase):
    def assert_warned(self, network, words):
        with Log() as log:
            result = network.run()
        (warning,) = result["warnings"]
        self.assertIn(words, warning)
        self.assertIn(warning, log.text)
        return result

    def test_a_jammer_that_is_not_wired_spent_nothing(self):
        result = self.assert_warned(Wired(JAMMED), "no jammer block feeds input 3")
        self.assertEqual((result["outcome"], result["jammer_cost"]), ("success", 0))

    def test_a_jammer_of_another_scenario_spent_nothing(self):
        network = Wired(JAMMED, jammer=True)
        network.blocks["jammer"] = epicast.jammer(epicast.scenario())
        result = self.assert_warned(network, "jammer.budget (500 and unset)")
        self.assertEqual((result["outcome"], result["jammer_cost"]), ("success", 0))

    def test_a_node_of_another_scenario_has_the_key_named(self):
        for key, value, words in (("protocol.algorithm", "core", "(core and multicast)"),
                                  ("seed", 2, "(2 and 1)")):
            network = Wired()
            other = epicast.scenario({**TRIO, key: value})
            network.blocks["node2"] = epicast.node(other, 2)
            self.assert_warned(network, f"differ in {key} {words}")

    def test_equal_scenarios_need_not_be_one_object(self):
        network = Wired()
        network.blocks["node2"] = epicast.node(epicast.scenario(TRIO), 2)
        self.assertEqual(network.run(), epicast.loopback(TRIO))

    def test_a_node_that_never_hears_silence_says_so_while_it_runs(self):
        network = Wired().insert("channel", 1, blocks.multiply_const_cc(2))
        with Log() as log:
            network.build().start()
            log.wait_for("node 1 never hears silence")
            network.flowgraph.stop()
            network.flowgraph.wait()
        self.assertEqual(log.text.count("never hears silence"), 1)

    def test_a_jammer_with_a_budget_explains_the_noise(self):
        with Log() as log:
            Wired({**TRIO, "jammer.budget": 3000}, jammer=True).run()
        self.assertEqual(log.text, "")


class Waiting(gr_unittest.TestCase):
    def test_a_source_with_no_message_says_so_and_waits(self):
        network = Wired(in_parts=True)
        network.unwire("source", "message")
        with Log() as log:
            network.build().start()
            log.wait_for("node 0 waits for its message")
            post(network.blocks["node0"], "message", {}, b"Meet at dawn")
            network.flowgraph.wait()
        self.assertEqual(network.result(), epicast.loopback(TRIO))

    def test_a_slow_block_is_named_and_waited_for(self):
        release = threading.Event()
        network = Wired().insert("node1", "declare", Relay(release=release))
        with Log() as log:
            network.build().start()
            log.wait_for("the network waits for relay")
            release.set()
            network.flowgraph.wait()
        self.assertEqual(network.result(), epicast.loopback(TRIO))


class Messages(gr_unittest.TestCase):
    def delivered(self, *messages):
        network = Wired(in_parts=True)
        network.unwire("source", "message")
        network.blocks["store"] = store = blocks.message_debug()
        network.wires.append(("node2", "delivered", "store", "store"))
        for message in messages:
            network.blocks["node0"].to_basic_block()._post(pmt.intern("message"), message)
        with Log() as log:
            network.run()
        return [data for _, data in messages_in(store)], log.text

    def test_a_symbol_or_a_bare_vector_is_a_message(self):
        for message in (pmt.intern("TEST"), pmt.init_u8vector(4, list(b"TEST")),
                        pmt.cons(pmt.intern("key"), pmt.intern("TEST"))):
            self.assertEqual(self.delivered(message), ([b"TEST"], ""))

    def test_each_message_that_is_not_sent_has_a_line_in_the_log(self):
        delivered, log = self.delivered(pmt.from_long(7), *map(pmt.intern, "abc"))
        self.assertEqual(delivered, [b"a"])
        self.assertEqual((log.count("a run carries one message"),
                          log.count("must be a PDU of bytes")), (2, 1))


class Rerun(gr_unittest.TestCase):
    def test_a_finished_flowgraph_gives_the_same_run_again(self):
        network = Wired(JAMMED, in_parts=True, jammer=True)
        network.insert("deframer1", "heard", Relay())
        network.blocks["store"] = store = blocks.message_debug()
        network.wires += [("monitor", "result", "channel", "stop"),
                          ("node2", "delivered", "store", "store")]
        with Log() as log:
            results = [network.run() for _ in range(3)]
        self.assertEqual(results, [epicast.loopback(JAMMED)] * 3)
        self.assertEqual((len(messages_in(store)), log.text), (3, ""))

    def test_a_flowgraph_that_was_stopped_or_locked_midway_begins_afresh(self):
        for interrupt in (lambda top: (top.stop(), top.wait(), top.start()),
                          lambda top: (top.lock(), top.unlock())):
            network = Wired(JAMMED, jammer=True)
            network.blocks["tap"] = tap = Relay()
            network.wires.append(("node1", "delivered", "tap", "in"))
            network.build().start()
            tap.has_message.wait()
            interrupt(network.flowgraph)
            network.flowgraph.wait()
            self.assertEqual(network.result(), epicast.loopback(JAMMED))

    def test_a_flowgraph_runs_once_its_fault_is_mended(self):
        network = Wired(JAMMED, jammer=True)
        network.unwire("channel", "demand")
        with Log():
            self.assertIn("fault", network.run())
        network.flowgraph.msg_connect(network.blocks["channel"], "demand",
                                      network.blocks["jammer"], "demand")
        self.assertEqual(network.run(), epicast.loopback(JAMMED))


class RandomMistakes(gr_unittest.TestCase):
    KEYS = {**JAMMED, "jammer.budget": 50, "protocol.max_slots": 150}

    @staticmethod
    def spoil(wires, chance):
        """Removes a wire, or exchanges the far ends of two of one kind."""
        candidates = [wire for wire in wires if wire[0] != "source"]
        first = chance.choice(candidates)
        wires.remove(first)
        if chance.random() < 0.6:
            second = chance.choice([wire for wire in candidates if wire is not first
                                    and isinstance(wire[1], type(first[1]))])
            wires.remove(second)
            for wire in (first[:2] + second[2:], second[:2] + first[2:]):
                if wire not in wires:
                    wires.append(wire)

    def test_no_mistake_hangs_or_passes_for_a_run(self):
        expected, faults = epicast.loopback(self.KEYS)["per_node"], 0
        for seed in range(150):
            chance = random.Random(seed)
            network = Wired(self.KEYS, in_parts=seed % 2 == 1, jammer=True)
            for _ in range(chance.randint(1, 3)):
                self.spoil(network.wires, chance)
            with self.subTest(seed=seed), Log():
                try:
                    run_to_end(network.build())
                except (RuntimeError, ValueError) as refusal:  # GNU Radio's own
                    self.assertRegex(str(refusal), "connect|loops")
                    continue
                result = network.result()
                faults += "fault" in result
                if "fault" not in result and "warnings" not in result and result["slots"]:
                    self.assertEqual(result["per_node"], expected)
        self.assertGreater(faults, 75)


if __name__ == "__main__":
    gr_unittest.main()
