# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet transmitter and receiver, with stock blocks between them."""

import random
import tempfile
from pathlib import Path

import numpy as np
from flowgraphs import TRIO, Log, Wired, run_to_end
from gnuradio import blocks, channels, epicast, gr, gr_unittest
from messages import end_after_queue, messages_in, post

RATE, SAMPLES_A_SYMBOL, BURST_POWER = 3_125_000, 16, 0.25
SLOT = epicast.scenario({"radio.frame_version": 2}).slot_samples()


def transmit(transmitter, payloads, *path, metadata=None):
    flowgraph = gr.top_block()
    flowgraph.connect(transmitter, *path)
    for payload in payloads:
        post(transmitter, "pdus", metadata or {}, payload)
    end_after_queue(transmitter)
    run_to_end(flowgraph)


def receive(receiver, *path):
    flowgraph, store = gr.top_block(), blocks.message_debug()
    flowgraph.connect(*path, receiver)
    flowgraph.msg_connect(receiver, "pdus", store, "store")
    run_to_end(flowgraph)
    return messages_in(store)


def samples_of(payloads, metadata=None, **parameters):
    sink = blocks.vector_sink_c()
    transmit(epicast.packet_transmitter(**parameters), payloads, sink, metadata=metadata)
    return np.array(sink.data(), np.complex64)


def frames_in(samples, **parameters):
    return receive(epicast.packet_receiver(**parameters), blocks.vector_source_c(samples))


class PacketModem(gr_unittest.TestCase):
    def test_a_thousand_pdus_cross_the_stock_channel_and_a_file(self):
        chance = random.Random(1)
        payloads = [chance.randbytes(chance.randint(0, 32)) for _ in range(1000)]
        noise = (BURST_POWER * SAMPLES_A_SYMBOL / 10) ** 0.5
        with tempfile.TemporaryDirectory() as folder:
            path = str(Path(folder) / "band.cf32")
            sink = blocks.file_sink(gr.sizeof_gr_complex, path)
            transmit(epicast.packet_transmitter(sender=5), payloads,
                     channels.channel_model(noise, 12e3 / RATE, 1 + 20e-6, [1], 1), sink)
            sink.close()
            frames = receive(epicast.packet_receiver(),
                             blocks.file_source(gr.sizeof_gr_complex, path))

        self.assertEqual([data for _, data in frames], payloads)
        self.assertEqual(
            [(meta["sequence"], meta["slot"], meta["channel"], meta["sender"])
             for meta, _ in frames], [(k, k, k % 8, 5) for k in range(1000)])
        column = {key: np.array([meta[key] for meta, _ in frames])
                  for key in ("snr_db", "cfo_hz", "time_s")}
        self.assertAlmostEqual(column["snr_db"].mean(), 10, delta=0.5)
        # The clock's offset moves a channel's carrier too, by up to 21 Hz.
        np.testing.assert_allclose(column["cfo_hz"], 12e3, atol=50)
        slot_seconds = np.polyfit(range(1000), column["time_s"], 1)[0]
        self.assertAlmostEqual(SLOT / RATE / slot_seconds, 1 + 20e-6, delta=1e-7)

    def test_other_plans_and_sizes(self):
        for parameters in ({"channels": 1, "payload_bytes": 1},
                           {"channels": 3, "payload_bytes": 256, "sample_rate": 2e6},
                           {"channels": 40, "payload_bytes": 100}):
            payloads = [bytes([k]) * parameters["payload_bytes"] for k in range(5)]
            frames = frames_in(samples_of(payloads, **parameters), **parameters)
            self.assertEqual([data for _, data in frames], payloads)

    def test_a_stream_may_begin_and_end_at_a_frames_edge(self):
        samples = np.trim_zeros(samples_of([b"first", b"last"], metadata={"channel": 6}))
        frames = frames_in(samples)
        self.assertEqual([(meta["channel"], data) for meta, data in frames],
                         [(6, b"first"), (6, b"last")])
        self.assertAlmostEqual(frames[0][0]["time_s"] * RATE, 0, delta=0.5)

    def test_a_pdu_that_cannot_be_sent_is_named_and_the_next_is_sent(self):
        with Log() as log:
            samples = samples_of([bytes(33), b"fits"])
            samples_of([b"lost"], metadata={"channel": 8})
        self.assertIn("it has 33 bytes, and payload_bytes is 32", log.text)
        self.assertIn("channel 8 is outside", log.text)
        self.assertEqual([data for _, data in frames_in(samples)], [b"fits"])

    def test_frames_of_another_run_give_a_warning_and_nothing_else(self):
        with Log() as log:
            self.assertEqual(frames_in(samples_of([b"x"] * 5, run=2)), [])
        self.assertEqual(log.text.count("none decodes"), 1)

    def test_parameters_that_cannot_work_are_refused(self):
        for cause, parameters in (("channel 8", {"channel": 8}), ("255", {"sender": 256}),
                                  ("payload_bytes", {"payload_bytes": 257}),
                                  ("do not fit", {"sample_rate": 1e6}),
                                  ("no/key", {"key_file": "no/key"})):
            with self.subTest(cause), self.assertRaisesRegex(epicast.input_error, cause):
                epicast.packet_transmitter(**parameters)

    def test_the_receiver_hears_every_lone_frame_of_a_network(self):
        keys = {**TRIO, "radio.frame_version": 2, "protocol.max_slots": 200, "seed": 4}
        network = Wired(keys)
        network.blocks.update(receiver=epicast.packet_receiver(run=4),
                              frames=blocks.message_debug(),
                              events=blocks.message_debug())
        network.wires += [("channel", 3, "receiver", 0),
                          ("receiver", "pdus", "frames", "store")]
        network.wires += [(f"node{k}", "status", "events", "store") for k in range(3)]
        result = network.run()
        self.assertEqual(result["per_node"],
                         epicast.simulate({**TRIO, "protocol.max_slots": 200, "seed": 4},
                                          per_node=True)[0]["per_node"])
        senders = {}
        for meta, _ in messages_in(network.blocks["events"]):
            if meta["event"] == "send_message":
                cell = meta["slot"], meta["channel"]
                senders.setdefault(cell, []).append(meta["node"])
        heard = {(meta["slot"], meta["channel"]): [meta["sender"]]
                 for meta, _ in messages_in(network.blocks["frames"])}
        lone = {cell: nodes for cell, nodes in senders.items() if len(nodes) == 1}
        self.assertGreater(len(lone), 50)
        self.assertEqual({cell: heard.get(cell) for cell in lone}, lone)
        self.assertLessEqual(heard.keys(), senders.keys())


if __name__ == "__main__":
    gr_unittest.main()
