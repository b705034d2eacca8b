# SPDX-License-Identifier: GPL-3.0-or-later
"""MultiCastConfirmed and the reactive jammer, on IQ samples."""

import json

from flowgraphs import Log, Wired, run_to_end
from gnuradio import epicast, gr, gr_unittest
from hypothesis import given, settings, strategies

CONFIRMED = {"network.nodes": 4, "protocol.algorithm": "confirmed"}
REACTIVE = {"jammer.strategy": "reactive", "jammer.budget": 600}


def with_last_node(hears_db, heard_db, nodes=4):
    last = nodes - 1
    gains = [heard_db if sender == last else hears_db if receiver == last else 0
             for sender in range(nodes) for receiver in range(nodes)]
    return {**CONFIRMED, "network.nodes": nodes, "channel.link_gains_db": gains}


class SameAsTheSimulator(gr_unittest.TestCase):
    @settings(max_examples=20, deadline=None, derandomize=True, database=None)
    @given(strategies.integers(0, 999), strategies.integers(2, 7),
           strategies.sampled_from([None, 1]), strategies.sampled_from([0, 5]),
           strategies.sampled_from(["none", "random", "reactive"]),
           strategies.sampled_from(["confirmed", "confirmed", "multicast"]))
    def test_loopback(self, seed, nodes, channels, lookahead, jammer, algorithm):
        keys = {"seed": seed, "network.nodes": nodes, "network.channels": channels,
                "protocol.lookahead": lookahead, "protocol.algorithm": algorithm,
                "protocol.max_slots": 1500, "jammer.strategy": jammer}
        if jammer != "none":
            keys |= {"jammer.budget": 300, "jammer.fraction": 0.8}
        (expected,) = epicast.simulate(keys, per_node=True)
        sampled = epicast.loopback(keys)
        for field in ("outcome", "slots", "confirmed", "jammer_cost", "per_node"):
            self.assertEqual(sampled[field], expected[field])

    def test_the_blocks_give_the_same_run(self):
        for keys in ({**CONFIRMED, **REACTIVE, "protocol.lookahead": 3},
                     {**CONFIRMED, **REACTIVE, "protocol.algorithm": "multicast"},
                     {**CONFIRMED, **REACTIVE, "jammer.reaction_us": 2550,
                      "channel.snr_db": 8, "jammer.fraction": 0.7}):
            self.assertEqual(Wired(keys, in_parts=True, jammer=True).run(),
                             epicast.loopback(keys))


class Reactive(gr_unittest.TestCase):
    def test_20_us_leave_multicast_uninformed_and_confirmed_waits_her_out(self):
        keys = {**CONFIRMED, **REACTIVE, "jammer.reaction_us": 20}
        beaten = epicast.loopback({**keys, "protocol.algorithm": "multicast"})
        self.assertEqual((beaten["outcome"], beaten["informed"]), ("uninformed_halt", 1))
        self.assertEqual(beaten["jammer_cost"], beaten["per_node"][0]["sends"])

        result = epicast.loopback(keys)
        self.assertEqual((result["outcome"], result["confirmed"], result["jammer_cost"]),
                         ("success", 4, 600))
        # Each of two channels is busy with a chance of 1 - (3/4)^4.
        self.assertGreater(result["last_informed_slot"], 0.9 * 600 / (2 * 0.684))

    def test_she_sends_and_pays_nothing_if_she_is_too_slow_or_cannot_sense(self):
        for keys in ({"jammer.reaction_us": 50_000}, {"channel.snr_db": -15}):
            result = epicast.loopback({**CONFIRMED, **REACTIVE, **keys,
                                       "protocol.max_slots": 100})
            self.assertEqual(result["jammer_cost"], 0)

    def test_a_usrp_jammer_stays_oblivious(self):
        for level, strategy in (("air", "reactive"), ("loopback", "split")):
            with self.assertRaisesRegex(ValueError, "watches the nodes"):
                epicast.scenario({"jammer.strategy": strategy}, level=level)


class UnequalLinks(gr_unittest.TestCase):
    def test_a_node_that_cannot_hear_keeps_the_source_from_confirming(self):
        for seed in range(3):
            result = epicast.loopback({**with_last_node(-60, 0), "seed": seed,
                                       "protocol.max_slots": 13_000})
            self.assertEqual(
                (result["informed"], result["halted"], result["confirmed"]), (3, 0, 0))

    def test_and_says_so(self):
        scenario = epicast.scenario(with_last_node(-60, 0))
        flowgraph, network = gr.top_block(), epicast.network(scenario)
        flowgraph.msg_connect(epicast.message_source(scenario), "message",
                              network, "message")
        with Log() as log:
            flowgraph.start()
            log.wait_for("node 3 has heard no message")
            flowgraph.stop()
            flowgraph.wait()
        self.assertFalse(json.loads(network.result())["per_node"][0]["confirmed"])

    def test_the_source_names_a_node_that_is_out_of_range(self):
        keys = with_last_node(-60, -60)
        result = epicast.loopback(keys)
        self.assertEqual((result["outcome"], result["informed"], result["unheard"]),
                         ("slot_limit", 3, [3]))
        self.assertEqual(epicast.loopback(CONFIRMED)["unheard"], [])
        # The flowgraph ends although that node never halts.
        network = Wired(keys)
        run_to_end(network.build())
        self.assertEqual(network.result(), result)

    def test_it_names_none_that_it_may_have_missed_by_chance(self):
        for keys in ({"protocol.max_slots": 4},
                     {"network.nodes": 64, "network.channels": 32}):
            self.assertIsNone(epicast.loopback({**CONFIRMED, **keys})["unheard"])


if __name__ == "__main__":
    gr_unittest.main()
