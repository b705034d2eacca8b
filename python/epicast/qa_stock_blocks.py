# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's own blocks in a node's path, and as its interference."""

import numpy as np
import pmt
from flowgraphs import TRIO, Log, Wired
from gnuradio import analog, blocks, channels, epicast, filter, gr, gr_unittest

RATE, SLOT, SYMBOL_RATE = 3_125_000, 7680, 195_312.5
LOW_PASS = filter.firdes.low_pass(1, RATE, 1.4e6, 40e3)
SIZE = gr.sizeof_gr_complex


class Echo(gr.hier_block2):
    """Two paths, so that every tag comes out twice."""

    def __init__(self):
        super().__init__("echo", *[gr.io_signature(1, 1, SIZE)] * 2)
        add = blocks.add_cc()
        self.connect(self, add, self)
        self.connect(self, blocks.delay(SIZE, 3), blocks.multiply_const_cc(0.03),
                     (add, 1))


class AddNoise(gr.hier_block2):
    def __init__(self):
        super().__init__("add_noise", *[gr.io_signature(1, 1, SIZE)] * 2)
        add = blocks.add_cc()
        self.connect(self, add, self)
        self.connect(analog.noise_source_c(analog.GR_GAUSSIAN, 1e-5, 1), (add, 1))


PATHS = {
    "Channel Model": lambda: [channels.channel_model(0, 0, 1, [1], 0)],
    "offsets": lambda: [channels.channel_model(0, 12e3 / RATE, 1.0001, [1], 0)],
    "FIR filter": lambda: [filter.fir_filter_ccf(1, LOW_PASS)],
    "FFT filter": lambda: [filter.fft_filter_ccf(1, LOW_PASS)],
    "Add": lambda: [AddNoise()],
    "Delay": lambda: [blocks.delay(SIZE, 20_000)],
    "echo": lambda: [Echo()],
    "resamplers": lambda: [filter.rational_resampler_ccf(3, 2, [], 0.45),
                           filter.rational_resampler_ccf(2, 3, [], 0.45)],
}


class Paths(gr_unittest.TestCase):
    def test_mild_blocks_on_any_path_leave_the_run_as_it_was(self):
        keys = {**TRIO, "jammer.budget": 100}
        (expected,) = epicast.simulate(keys, per_node=True)
        for name, make in PATHS.items():
            for wire in (("node0", 0), ("channel", 1), ("jammer", 0)):
                with self.subTest(name, wire=wire):
                    result = Wired(keys, jammer=True).insert(*wire, *make()).run()
                    self.assertEqual(
                        (result.get("fault"), result["per_node"], result["jammer_cost"]),
                        (None, expected["per_node"], 100))

    def test_a_path_really_carries_the_signal(self):
        result = Wired().insert("node0", 0, blocks.multiply_const_cc(0)).run()
        self.assertEqual((result["outcome"], result["informed"]), ("uninformed_halt", 1))


class ToneOnDemand(gr.basic_block):
    """A user's jammer that sends timed bursts on channel 0 in slots 0 to 39."""

    def __init__(self):
        super().__init__("tone_on_demand", None, [np.complex64])
        self.slots = []
        self.message_port_register_in(pmt.intern("demand"))
        self.set_msg_handler(pmt.intern("demand"), self.note)

    def note(self, demand):
        self.slots.append(pmt.to_python(pmt.car(demand))["slot"])

    def general_work(self, _, outputs):
        if not self.slots or len(outputs[0]) < 2000:
            return 0
        slot = self.slots.pop(0)
        seconds, rest = divmod(slot * SLOT + 3000, RATE)
        time = pmt.make_tuple(pmt.from_uint64(1 + seconds), pmt.from_double(rest / RATE))
        for key, value in (("tx_time", time), ("packet_len", pmt.from_long(2000))):
            self.add_item_tag(0, self.nitems_written(0), pmt.intern(key), value)
        carrier = np.exp(-2j * np.pi * 5.5 * SYMBOL_RATE / RATE * np.arange(2000))
        outputs[0][:2000] = 0.1 * (slot < 40) * np.hanning(2000) * carrier
        return 2000


class Interference(gr_unittest.TestCase):
    def assert_measured(self, network, cost):
        result = network.run()
        self.assertEqual(
            (result["outcome"], result["jammer_cost_measured"], result["jammer_cost"]),
            ("success", True, cost(result) if callable(cost) else cost))
        return result

    def test_noise_far_under_the_floor_jams_nothing(self):
        noise = analog.noise_source_c(analog.GR_GAUSSIAN, 1e-5, 1)
        self.assert_measured(Wired().interfere(noise), 0)

    def test_a_tone_costs_its_channel_in_every_slot(self):
        tone = analog.sig_source_c(RATE, analog.GR_COS_WAVE, 4 * SYMBOL_RATE, 0.01)
        self.assert_measured(Wired().interfere(tone), lambda result: result["slots"])

    def test_a_short_file_interferes_while_it_lasts(self):
        noise = np.random.default_rng(1).standard_normal(2 * (52 * SLOT + 640), "f4")
        network = Wired().interfere(blocks.vector_source_c(0.05 * noise.view("c8")))
        result = self.assert_measured(network, 53 * 8)
        first = min(node["informed_at"] for node in result["per_node"][1:])
        self.assertGreater(first, 52)

    def test_an_empty_stream_changes_nothing(self):
        result = Wired().interfere(blocks.vector_source_c([])).run()
        self.assertEqual(result["per_node"], epicast.loopback(TRIO)["per_node"])

    def test_a_users_bursts_are_measured_in_slots_that_nobody_hears_too(self):
        network = Wired().interfere(ToneOnDemand())
        network.wires.append(("channel", "demand", "jammer", "demand"))
        self.assert_measured(network, 40)

    def test_a_users_jammer_needs_its_demand(self):
        with Log():
            result = Wired().interfere(ToneOnDemand()).run()
        self.assertIn("connect it to `demand` of tone_on_demand", result["fault"])


if __name__ == "__main__":
    gr_unittest.main()
