# SPDX-License-Identifier: GPL-3.0-or-later
"""The transmitter's and the receiver's blocks, with the samples between them in hand."""

import numpy as np
import pmt
from gnuradio import blocks, epicast, gr, gr_unittest
from hypothesis import given, settings, strategies
from messages import end_after_queue, messages_in, post

FLOOR_DB = -70
PAYLOAD = b"Meet at dawn"


def scenario_with(**keys):
    return epicast.scenario({"radio.noise_floor_db": FLOOR_DB, **keys})


SCENARIO = scenario_with()
SLOT = SCENARIO.slot_samples()
RATE = int(SCENARIO.get("radio.sample_rate"))
START = int(SCENARIO.get("usrp.start_time"))


def transmit(requests, max_items=None):
    """Gives the tags and samples that come of (slot, channel, type, payload) requests."""
    flowgraph = gr.top_block()
    framer, transmitter = epicast.framer(SCENARIO), epicast.hop_transmitter(SCENARIO)
    sink = blocks.vector_sink_c()
    flowgraph.msg_connect(framer, "frame", transmitter, "frame")
    flowgraph.connect(transmitter, sink)
    for slot, channel, kind, payload in requests:
        post(framer, "send", {"slot": slot, "channel": channel, "type": kind}, payload)
    end_after_queue(framer)
    flowgraph.run(max_items or 1 << 20)
    tags = [(tag.offset, str(tag.key), pmt.to_python(tag.value)) for tag in sink.tags()]
    return tags, np.array(sink.data(), np.complex64)


def air_with(*requests, slots=4):
    """Quiet slots with each burst where its tags put it."""
    rng = np.random.default_rng(1)
    air = 1e-4 * rng.standard_normal(2 * slots * SLOT, np.float32).view(np.complex64)
    tags, samples = transmit(requests)
    lengths = {offset: value for offset, key, value in tags if key == "packet_len"}
    for offset, key, value in tags:
        if key == "tx_time":
            first = (value[0] - START) * RATE + round(value[1] * RATE)
            air[first:first + lengths[offset]] += 0.1 * samples[offset:][:lengths[offset]]
    return air


def tag_at(offset, key, value):
    return gr.python_to_tag({"offset": offset, "key": pmt.intern(key), "value": value,
                             "srcid": pmt.PMT_F})


def time_tag(offset, sample):
    seconds, rest = divmod(sample, RATE)
    return tag_at(offset, "rx_time", pmt.make_tuple(pmt.from_uint64(START + seconds),
                                                    pmt.from_double(rest / RATE)))


def receive(air, listens, tags=(), scenario=SCENARIO, max_items=1 << 20):
    flowgraph = gr.top_block()
    receiver = epicast.hop_receiver(scenario)
    detector, deframer = epicast.energy_detector(scenario), epicast.deframer(scenario)
    store = blocks.message_debug()
    flowgraph.connect(blocks.vector_source_c(air, tags=list(tags)), receiver)
    flowgraph.msg_connect(receiver, "slot", detector, "slot")
    flowgraph.msg_connect(detector, "detection", deframer, "detection")
    flowgraph.msg_connect(deframer, "heard", store, "store")
    for slot, channel in listens:
        post(receiver, "listen", {"slot": slot, "channel": channel})
    flowgraph.run(max_items)
    return messages_in(store)


def heard(*arguments, **options):
    reports = receive(*arguments, **options)
    return [meta["heard"] for meta, _ in reports if "heard" in meta]


class Transmitter(gr_unittest.TestCase):
    def test_each_burst_has_its_own_time_and_length(self):
        far = 10**9
        tags, samples = transmit([(0, 0, "message", PAYLOAD), (far, 7, "beacon", b"")])
        length = len(samples) // 2
        self.assertEqual([(at, value) for at, key, value in tags if key == "packet_len"],
                         [(0, length), (length, length)])
        starts = [(value[0] - START) * RATE + round(value[1] * RATE)
                  for _, key, value in tags if key == "tx_time"]
        middle = (SLOT - length) // 2
        self.assertEqual(starts, [middle, far * SLOT + middle])

    def test_a_burst_may_leave_in_small_pieces(self):
        requests = [(1, 2, "message", PAYLOAD), (2, 3, "message", PAYLOAD)]
        whole, pieces = transmit(requests), transmit(requests, max_items=37)
        self.assertEqual(whole[0], pieces[0])
        np.testing.assert_array_equal(whole[1], pieces[1])

    def test_a_bad_request_is_dropped_and_the_next_one_sent(self):
        tags, _ = transmit([(0, 8, "message", b""), (1, 0, "shout", b""),
                            (-1, 0, "beacon", b""), (2, 0, "message", bytes(33)),
                            (3, 0, "message", PAYLOAD)])
        self.assertEqual([key for _, key, _ in tags], ["tx_time", "packet_len"])


class Receiver(gr_unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.air = air_with((0, 1, "message", PAYLOAD), (1, 5, "beacon", b""),
                           (2, 3, "message", PAYLOAD), (2, 3, "message", PAYLOAD),
                           (3, 6, "message", PAYLOAD))

    def test_the_four_things_that_a_listener_hears(self):
        reports = receive(self.air, [(0, 1), (1, 5), (2, 3), (3, 5)])
        self.assertEqual(
            [(meta["heard"], data) for meta, data in reports if "heard" in meta],
            [("message", PAYLOAD), ("beacon", b""), ("noise", b""), ("silence", b"")])

    @settings(max_examples=10, deadline=None, derandomize=True, database=None)
    @given(strategies.integers(8, 3 * SLOT))
    def test_buffer_sizes_change_nothing(self, max_items):
        def reports(limit):
            listens = [(0, 1), (1, 5), (2, 3), (3, 5)]
            return [each for each in receive(self.air, listens, max_items=limit)
                    if "heard" in each[0]]

        self.assertEqual(reports(max_items), reports(1 << 20))

    def test_a_frame_of_another_run_is_noise(self):
        self.assertEqual(
            heard(self.air, [(0, 1)],
                  scenario=scenario_with(seed=2)),
            ["noise"])

    def test_a_frame_replayed_into_another_slot_is_noise(self):
        self.assertEqual(heard(self.air, [(9, 1)], [time_tag(0, 9 * SLOT)]), ["noise"])

    def test_broken_samples_are_noise(self):
        for broken in (np.nan, np.inf, 1.0, 1e30):
            with self.subTest(broken):
                air = self.air.copy()
                air[SLOT // 4:SLOT // 2] = broken
                self.assertEqual(heard(air, [(0, 7), (1, 7)]), ["noise", "silence"])

    def test_lost_samples_are_noise_and_the_grid_is_regained(self):
        cut, resumed = SLOT // 2, 2 * SLOT + 11
        air = np.concatenate([self.air[:cut], self.air[resumed:]])
        reports = receive(air, [(0, 7), (1, 7), (2, 7), (3, 6)],
                          [time_tag(0, 0), time_tag(cut, resumed)])
        self.assertEqual(
            [(meta["heard"], "lost" in meta) for meta, _ in reports if "heard" in meta],
            [("noise", True)] * 3 + [("message", False)])

    def test_a_stream_that_cannot_be_the_scenarios_is_a_fault(self):
        for cause, tag, scenario in (
            ("2500000 Hz", tag_at(0, "rx_rate", pmt.from_double(2.5e6)), SCENARIO),
            ("tuple", tag_at(0, "rx_time", pmt.from_double(1)), SCENARIO),
            ("days away", time_tag(0, 0), scenario_with(**{"usrp.start_time": 1.8e9})),
        ):
            with self.subTest(cause):
                first, _ = receive(self.air, [(0, 7)], [tag], scenario)[0]
                self.assertIn(cause, first["fault"])


if __name__ == "__main__":
    gr_unittest.main()
