# SPDX-License-Identifier: GPL-3.0-or-later
"""The network block, and the live controls of every block that has them."""

import json

import numpy as np
from flowgraphs import TRIO, Log, Wired, run_to_end
from gnuradio import analog, blocks, epicast, gr, gr_unittest
from messages import messages_in, post

JAMMED = {**TRIO, "jammer.strategy": "uniform", "jammer.budget": 300}
SLOT = epicast.scenario().slot_samples()


class OneBlock(gr.top_block):
    def __init__(self, keys=JAMMED, interference=None, band=None, has_source=True):
        super().__init__()
        scenario = epicast.scenario(keys)
        self.network, self.store = epicast.network(scenario), blocks.message_debug()
        self.msg_connect(self.network, "delivered", self.store, "store")
        if has_source:
            self.msg_connect(epicast.message_source(scenario), "message",
                             self.network, "message")
        if interference:
            self.connect(interference, self.network)
        if band:
            self.connect(self.network, band)

    def result(self):
        run_to_end(self)
        return json.loads(self.network.result())


class Scripted(gr.sync_block):
    """Silence as interference. It calls each action once its slot has been asked for."""

    def __init__(self):
        super().__init__("scripted", None, [np.complex64])
        self.actions = {}

    def work(self, _, outputs):
        for slot in [slot for slot in self.actions
                     if slot * SLOT <= self.nitems_written(0)]:
            self.actions.pop(slot)()
        outputs[0][:] = 0
        return len(outputs[0])


def short_noise():
    noise = np.random.default_rng(1).standard_normal(2 * (30 * SLOT + 999), "f4")
    return blocks.vector_source_c(2e-3 * noise.view("c8"))


class NetworkBlock(gr_unittest.TestCase):
    def test_it_gives_the_run_of_loopback_however_it_is_wired_and_again(self):
        for band in (None, blocks.null_sink(gr.sizeof_gr_complex)):
            flowgraph = OneBlock(band=band)
            for _ in range(2):
                self.assertEqual(flowgraph.result(), epicast.loopback(JAMMED))
            self.assertEqual(flowgraph.network.progress().is_informed, [True] * 3)

    def test_each_node_delivers_when_it_is_informed(self):
        flowgraph = OneBlock()
        nodes = flowgraph.result()["per_node"]
        self.assertEqual(
            sorted((meta["node"], meta["slot"], data)
                   for meta, data in messages_in(flowgraph.store)),
            [(node["node"], node["informed_at"], b"Meet at dawn") for node in nodes])

    def test_interference_and_the_band_are_those_of_the_loopback_channel(self):
        keys = {**TRIO, "protocol.max_slots": 120}
        wired = Wired(keys).interfere(short_noise())
        wired.blocks["observer"] = observer = blocks.vector_sink_c()
        wired.wires.append(("channel", 3, "observer", 0))
        expected, band = wired.run(), blocks.vector_sink_c()
        self.assertEqual(expected["jammer_cost"], 31 * 8)
        self.assertEqual(OneBlock(keys, short_noise()).result(), expected)
        self.assertEqual(OneBlock(keys, short_noise(), band).result(), expected)
        np.testing.assert_array_equal(band.data(), observer.data()[:120 * SLOT])

    def test_it_waits_for_its_message_even_after_its_interference_has_ended(self):
        flowgraph = OneBlock(interference=blocks.vector_source_c([0] * 9),
                             has_source=False)
        with Log() as log:
            flowgraph.start()
            log.wait_for("node 0 waits for its message")
            post(flowgraph.network, "message", {}, b"late")
            flowgraph.wait()
        self.assertEqual([data for _, data in messages_in(flowgraph.store)],
                         [b"late"] * 3)

    def test_an_endless_run_says_so_and_can_be_stopped(self):
        noise = analog.fastnoise_source_c(analog.GR_GAUSSIAN, 0.01, 1)
        for flowgraph in (OneBlock(TRIO, noise),
                          OneBlock({**TRIO, "radio.noise_floor_db": -90})):
            with Log() as log:
                flowgraph.start()
                log.wait_for("never hears silence")
                flowgraph.stop()
                flowgraph.wait()
            result = json.loads(flowgraph.network.result())
            self.assertEqual((result["outcome"], result["halted"]), ("interrupted", 0))

    def test_a_message_that_is_too_long_is_a_fault(self):
        flowgraph = OneBlock(has_source=False)
        long_one = epicast.message_source(epicast.scenario({"message.text": "x" * 40}))
        flowgraph.msg_connect(long_one, "message", flowgraph.network, "message")
        with Log() as log:
            self.assertIn("never given a message", flowgraph.result()["fault"])
        self.assertIn("radio.payload_bytes", log.text)

    def test_its_status_feeds_a_users_block(self):
        flowgraph, store = OneBlock(), blocks.message_debug()
        flowgraph.msg_connect(flowgraph.network, "status", store, "store")
        result = flowgraph.result()
        events = [meta["event"] for meta, _ in messages_in(store)]
        self.assertEqual((events.count("listen"), events.count("jam")),
                         (sum(node["listens"] for node in result["per_node"]), 300))


class LiveControls(gr_unittest.TestCase):
    @staticmethod
    def results_with(name, value):
        """Of the network block and of the single blocks, with one control set."""
        whole, wired = OneBlock(), Wired(JAMMED, jammer=True)
        if name == "snr_db":
            whole.network.set_snr_db(value)
            wired.blocks["channel"].set_snr_db(value)
        else:
            getattr(whole.network, f"set_jammer_{name}")(value)
            getattr(wired.blocks["jammer"], f"set_{name}")(value)
        return whole.result(), wired.run()

    def test_a_control_gives_the_run_of_its_key_and_is_named(self):
        for name, value, keys in (
                ("enabled", False, {"jammer.budget": 0}),
                ("power_db", -40, {"jammer.power_db": -40}),
                ("waveform", "pulse", {"jammer.waveform": "pulse"}),
                ("fraction", 0.5, {"jammer.fraction": 0.5})):
            expected = epicast.loopback({**JAMMED, **keys})
            for result in self.results_with(name, value):
                with self.subTest(name):
                    self.assertEqual(result["live_controls"], [f"jammer.{name}"])
                    for field in ("per_node", "jammer_cost", "radio"):
                        self.assertEqual(result[field], expected[field])

    def test_a_low_snr_weakens_the_signals_and_leaves_the_noise(self):
        for result in self.results_with("snr_db", -30):
            self.assertEqual((result["live_controls"], result["informed"]),
                             (["channel.snr_db"], 1))
            self.assertEqual([node["noise"] for node in result["per_node"]], [0] * 3)

    def test_a_control_at_the_scenarios_value_is_no_change(self):
        for result in self.results_with("power_db", 10):
            self.assertEqual(result, epicast.loopback(JAMMED))

    def test_she_is_switched_during_a_run_and_keeps_her_budget(self):
        script = Scripted()
        flowgraph = OneBlock(interference=script)
        network = flowgraph.network
        script.actions = {20: lambda: network.set_jammer_enabled(False),
                          300: lambda: network.set_jammer_enabled(True)}
        result = flowgraph.result()
        self.assertEqual((result["jammer_cost"], result["live_controls"]),
                         (300, ["jammer.enabled"]))
        # Left on, she would block both channels for 150 slots.
        self.assertLess(result["last_informed_slot"], 150)

    def test_a_jammer_block_that_was_off_is_heard_again(self):
        wired = Wired(JAMMED, jammer=True)
        jammer = wired.blocks["jammer"]
        jammer.set_enabled(False)

        class SwitchOn(gr.sync_block):
            def work(self, inputs, _):
                jammer.set_enabled(self.nitems_read(0) > 100 * SLOT)
                return len(inputs[0])

        wired.blocks["switch"] = SwitchOn("switch", [np.complex64], None)
        wired.wires.append(("channel", 3, "switch", 0))
        result = wired.run()
        self.assertEqual((result["jammer_cost"], jammer.spent()), (300, 300))
        self.assertEqual(result["radio"]["jamming_missed"], 0)
        self.assertLess(result["last_informed_slot"], 100)

    def test_an_edited_scenario_sets_what_is_live_and_warns_of_the_rest(self):
        flowgraph = OneBlock()
        with Log() as log:
            flowgraph.network.set_scenario(
                epicast.scenario({**JAMMED, "jammer.power_db": -40, "seed": 5}))
        self.assertIn("seed cannot change", log.text)
        self.assertEqual(flowgraph.result()["per_node"],
                         epicast.loopback({**JAMMED, "jammer.power_db": -40})["per_node"])

    def test_on_air_her_power_can_only_fall(self):
        def power(change_db):
            jammer = epicast.jammer(epicast.scenario(
                {"usrp.start_time": 100, "jammer.budget": 20}, level="air"), True)
            jammer.set_power_db(10 + change_db)
            flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
            flowgraph.connect(jammer, sink)
            flowgraph.run()
            return 10 * np.log10(np.mean(np.abs(sink.data()) ** 2))

        self.assertAlmostEqual(power(-6) - power(0), -6, 3)
        with Log() as log:
            self.assertEqual(power(6), power(0))
        self.assertEqual(log.text.count("transmit gain"), 1)


if __name__ == "__main__":
    gr_unittest.main()
