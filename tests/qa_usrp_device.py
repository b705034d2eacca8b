# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual USRP as the stock gr-uhd blocks see it, with none of our blocks."""

import ctypes

import numpy as np
import pmt
from gnuradio import blocks, gr, gr_unittest, uhd
from virtual_air import EPOCH, FREQUENCY, MODULES, RATE, START, AirTest, poll

ctypes.CDLL(str(MODULES / "libepicast-virtual-usrp.so"))

BURST = 3000


def tag(offset, key, value):
    return gr.python_to_tag((offset, pmt.intern(key), value, pmt.PMT_F))


def time_tag(offset, seconds, fraction):
    value = pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(fraction))
    return tag(offset, "tx_time", value)


def timed_bursts(*times):
    return [each for i, time in enumerate(times) for each in (
        time_tag(i * BURST, *time), tag(i * BURST, "packet_len", pmt.from_long(BURST)))]


class qa_usrp_device(AirTest):
    def open(self, block, *arguments, serial=0, more=()):
        device = self.device(f"serial={serial}", *more)
        radio = block(device, uhd.stream_args("fc32"), *arguments)
        radio.set_samp_rate(RATE)
        radio.set_center_freq(FREQUENCY)
        radio.set_gain(30 if block is uhd.usrp_source else 0)
        return radio

    def transmit(self, tags, bursts, length_tag="packet_len", listeners=(0,)):
        """What each listener samples from device time 0.2 s to 0.4 s."""
        self.start_air(radios=len(listeners))
        graph = gr.top_block()
        heard = []
        for serial in listeners:
            heard.append(blocks.vector_sink_c())
            source = self.open(uhd.usrp_source, serial=serial)
            source.set_start_time(uhd.time_spec(0.05))
            graph.connect(source, blocks.skiphead(8, round(0.15 * RATE)), heard[-1])
        sink = self.open(uhd.usrp_sink, length_tag)
        samples = blocks.vector_source_c([0.5] * BURST * bursts, False, 1, tags)
        # The whole transmission is queued before the clock is allowed to move.
        sending = gr.top_block()
        sending.connect(samples, sink)
        sending.run()
        graph.start()
        poll(lambda: all(capture.nitems_read(0) > 0.2 * RATE for capture in heard))
        graph.stop()
        graph.wait()
        return [np.array(capture.data()[:RATE // 5]) for capture in heard]

    def test_a_timed_burst_arrives_on_its_sample_and_leaks_into_its_own_receiver(self):
        own, other = self.transmit(timed_bursts((0, 0.3)), 1, listeners=(0, 1))
        first = RATE // 10
        loud = np.flatnonzero(abs(own) > abs(own).max() / 2)
        self.assertEqual((loud[0], loud[-1]), (first, first + BURST - 1))
        leak, link = (abs(x[first:first + BURST].mean()) for x in (own, other))
        self.assertAlmostEqual(20 * np.log10(leak / link), 20, delta=0.5)

    def test_a_burst_out_of_order_is_dropped(self):
        (heard,) = self.transmit(timed_bursts((0, 0.3), (0, 0.25)), 2)
        self.assertEqual(np.count_nonzero(abs(heard) > abs(heard).max() / 2), BURST)
        radio = self.stop_air()["0"]
        # Under UHD's default policy, each of its two packets is late by itself.
        self.assertEqual((radio["bursts"], radio["late_bursts"]), (1, 2))

    def test_a_time_between_samples_is_noticed(self):
        self.transmit(timed_bursts((0, 0.3 + 0.2 / RATE)), 1)
        self.assertEqual(self.stop_air()["0"]["off_grid_bursts"], 1)

    def test_a_burst_for_unix_time_waits_on_a_device_that_was_never_set(self):
        self.transmit(timed_bursts((START, 0)), 1)
        radio = self.stop_air()["0"]
        self.assertEqual((radio["bursts"], radio["most_queued_samples"]), (0, BURST))

    def test_with_no_length_tag_the_first_burst_loses_its_end(self):
        tags = [each for i, at in enumerate((0.25, 0.3)) for each in (
            tag(i * BURST, "tx_sob", pmt.PMT_T), time_tag(i * BURST, 0, at),
            tag((i + 1) * BURST - 1, "tx_eob", pmt.PMT_T))]
        (heard,) = self.transmit(tags, 2, length_tag="")
        loud = np.flatnonzero(abs(heard) > abs(heard).max() / 2)
        self.assertEqual(loud[-1] - loud[0], 2 * BURST - 1)

    def test_time_is_kept_from_the_pulse_and_gps(self):
        self.start_air(radios=1)
        radio = self.open(uhd.usrp_source)
        radio.set_time_source("gpsdo", 0)
        self.assertEqual(radio.get_time_now().get_real_secs(), 0)
        radio.set_time_next_pps(uhd.time_spec(500))
        poll(lambda: radio.get_time_last_pps().get_real_secs() == 500)
        self.assertEqual(radio.get_mboard_sensor("gps_time").to_int(), EPOCH + 1)
        self.assertEqual(radio.get_time_now().get_full_secs(), 500)

    def test_the_pulse_runs_free_unless_a_source_is_selected(self):
        self.start_air(radios=1)
        radio = self.open(uhd.usrp_source)

        def phase_of_next_pulse():
            last = radio.get_time_last_pps().get_real_secs()
            poll(lambda: radio.get_time_last_pps().get_real_secs() != last)
            return radio.get_time_last_pps().get_frac_secs()

        # The radio's time began on one of the air's whole seconds.
        self.assertGreater(phase_of_next_pulse(), 0.005)
        radio.set_time_source("external", 0)
        self.assertEqual(phase_of_next_pulse(), 0)

    def test_the_send_queue_holds_16_frames_unless_more_are_asked_for(self):
        for more, frames in ((), 16), (("num_send_frames=64",), 64):
            self.start_air(radios=2)
            sink = self.open(uhd.usrp_sink, "packet_len", more=more)
            tags = timed_bursts(*((9 + i, 0) for i in range(99)))
            samples = blocks.vector_source_c([0.5] * BURST * 99, False, 1, tags)
            graph = gr.top_block()
            graph.connect(samples, sink)
            graph.start()
            poll(lambda: sink.nitems_read(0) > 0.7 * frames * 2040)
            graph.stop()
            graph.wait()
            queued = self.stop_air()["0"]["most_queued_samples"]
            self.assertIn(queued, range(frames * 2040 // 3, frames * 2040))
            self.name += "2"

    def test_the_analogue_filter_lies_around_the_local_oscillator(self):
        self.start_air(radios=1)
        radio = self.open(uhd.usrp_source, more=[f"master_clock_rate={RATE}"])
        radio.set_center_freq(uhd.tune_request(FREQUENCY, 0.3 * RATE))
        power, hz = self.spectrum(radio)
        # The filter is as wide as the master clock, so its lower edge is at -0.2.
        cut, kept = (power[abs(hz / RATE - at) < 0.03].mean() for at in (-0.35, 0.2))
        self.assertLess(cut, kept - 30)

    def spectrum(self, radio):
        samples = []
        while len(samples) < 800_000:
            samples = radio.finite_acquisition(800_000)
        pieces = np.reshape(samples[-2**18:], (-1, 1024)) * np.hanning(1024)
        power = 10 * np.log10(np.mean(abs(np.fft.fft(pieces)) ** 2, axis=0))
        return power, np.fft.fftfreq(1024, 1 / RATE)

    def test_the_jammer_keeps_to_the_channel_she_pays_for(self):
        self.start_air(radios=2)
        radio = self.open(uhd.usrp_source)
        self.start_jammer("--budget", "1e9", "--start-time", EPOCH)
        power, hz = self.spectrum(radio)
        # Channel 0 lies one symbol rate below the centre, and is 1.35 symbol rates wide.
        distance = abs(hz / (RATE / 8) + 1)
        floor = np.median(power)
        self.assertGreater(power[distance < 0.3].min(), floor + 20)
        self.assertLess(power[distance > 0.75].max(), floor + 2)


if __name__ == "__main__":
    gr_unittest.main()
