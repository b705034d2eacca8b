# SPDX-License-Identifier: GPL-3.0-or-later
"""Networks wired from the parts of a node, against `loopback`."""

import json

import pmt
from gnuradio import epicast, gr, gr_unittest
from hypothesis import given, settings, strategies


class ReplacedBlock(gr.basic_block):
    """Passes on the answer to each listen, less the time, and nothing else."""

    def __init__(self):
        super().__init__("replaced", None, None)
        self.others = 0
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(pmt.intern("out"))
        self.set_msg_handler(pmt.intern("in"), self.pass_on)

    def pass_on(self, message):
        metadata = pmt.dict_delete(pmt.car(message), pmt.intern("now"))
        if pmt.dict_has_key(metadata, pmt.intern("slot")):
            self.message_port_pub(pmt.intern("out"), pmt.cons(metadata, pmt.cdr(message)))
        elif not pmt.dict_has_key(metadata, pmt.intern("end")):
            self.others += 1


class SingleBlocks(gr.top_block):
    """A network of the six blocks of each node. Release 1 had no `time` port."""

    def __init__(self, keys, time_port=True, replaced=False, jammer_keys=None, watch=-1):
        super().__init__()
        scenario = epicast.scenario(keys)
        count = int(scenario.get("network.nodes"))
        channel = epicast.loopback_channel(scenario)
        self.monitor, self.replacements = epicast.monitor(scenario, watch), []
        for index in range(count):
            protocol = epicast.protocol(scenario, index)
            framer = epicast.framer(scenario, index)
            sender = epicast.hop_transmitter(scenario)
            receiver = epicast.hop_receiver(scenario)
            detector = epicast.energy_detector(scenario)
            deframer = epicast.deframer(scenario)
            self.connect(sender, (channel, index), receiver)
            for source, port, sink in (
                    (protocol, "send", framer), (framer, "frame", sender),
                    (protocol, "listen", receiver), (receiver, "slot", detector),
                    (detector, "detection", deframer), (protocol, "declare", channel),
                    (epicast.message_source(scenario), "message", protocol)):
                self.msg_connect(source, port, sink, port)
            if replaced:
                self.replacements.append(ReplacedBlock())
                self.msg_connect(deframer, "heard", self.replacements[-1], "in")
                self.msg_connect(self.replacements[-1], "out", protocol, "heard")
            else:
                self.msg_connect(deframer, "heard", protocol, "heard")
            if time_port:
                self.msg_connect(receiver, "time", protocol, "time")
            if watch in (-1, index):
                self.msg_connect(protocol, "status", self.monitor, "status")
        if watch == -1:
            self.msg_connect(self.monitor, "result", channel, "stop")
        if jammer_keys != "unwired":
            jammer = epicast.jammer(epicast.scenario({**keys, **(jammer_keys or {})}))
            self.connect(jammer, (channel, count))
            self.msg_connect(channel, "demand", jammer, "demand")

    def result(self):
        self.run()
        return json.loads(self.monitor.result())


class SameAsLoopback(gr_unittest.TestCase):
    JAMMED = {"network.nodes": 4, "jammer.strategy": "random", "jammer.budget": 1e6,
              "protocol.max_slots": 400}

    @settings(max_examples=12, deadline=None, derandomize=True, database=None)
    @given(strategies.integers(0, 1000), strategies.booleans(),
           strategies.sampled_from(["core", "multicast", "adv", "flood"]),
           strategies.sampled_from([0, 3]))
    def test_on_the_default_channel(self, seed, time_port, algorithm, lookahead):
        keys = {**self.JAMMED, "seed": seed, "protocol.algorithm": algorithm,
                "protocol.lookahead": lookahead}
        self.assertEqual(SingleBlocks(keys, time_port).result(), epicast.loopback(keys))

    def test_on_channels_where_the_noise_decides(self):
        for channel in ({"channel.snr_db": 2, "radio.false_alarm_rate": 0.1},
                        {"channel.snr_db": 6, "channel.cfo_hz": 9000,
                         "channel.echo_db": 0, "channel.fading_slots": 3,
                         "channel.clock_offset_us": 150, "channel.drift_ppm": 50}):
            with self.subTest(channel):
                keys = {**self.JAMMED, "jammer.power_db": -4, **channel}
                direct = epicast.loopback(keys)
                self.assertGreater(direct["radio"]["frames_lost"], 0)
                self.assertEqual(SingleBlocks(keys).result(), direct)

    def test_a_replaced_detector_or_deframer_need_forward_nothing(self):
        network = SingleBlocks(self.JAMMED, replaced=True)
        self.assertEqual(network.result(), epicast.loopback(self.JAMMED))
        self.assertEqual([block.others for block in network.replacements], [0] * 4)


class JammerCost(gr_unittest.TestCase):
    """A pair has one channel, so a uniform jammer spends 1 a slot."""

    PAIR = {"network.nodes": 2, "jammer.budget": 100}

    def test_an_unwired_jammer_spent_nothing(self):
        result = SingleBlocks(self.PAIR, jammer_keys="unwired").result()
        self.assertEqual((result["jammer_cost"], result["radio"]["jamming_missed"]),
                         (0, 0))

    def test_a_jammer_of_another_scenario_spent_what_she_played(self):
        result = SingleBlocks(self.PAIR, jammer_keys={"jammer.budget": 37}).result()
        self.assertEqual((result["jammer_cost"], result["radio"]["false_alarms"]),
                         (37, 0))

    def test_slots_that_nobody_heard_count_up_to_the_last(self):
        keys = {**self.PAIR, "jammer.budget": 1e6, "protocol.first_iteration": 8,
                "protocol.max_slots": 3000}
        for watch in (-1, 1):
            result = SingleBlocks(keys, watch=watch).result()
            self.assertEqual(result["jammer_cost"], 3000)


if __name__ == "__main__":
    gr_unittest.main()
