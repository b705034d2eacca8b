// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/qa_test_link.h"
#include "phy/burst_sensor.h"
#include "phy/floor_estimator.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

using namespace gr::epicast;

namespace
{

constexpr Waveform waveforms[] = {Waveform::noise, Waveform::tone, Waveform::chirp,
                                  Waveform::pulse};
const std::vector<Channel> all_channels{0, 1, 2, 3, 4, 5, 6, 7};

RadioSettings jamming(Waveform waveform, double over_noise_db)
{
    RadioSettings radio;
    radio.jam = {waveform, over_noise_db - ChannelSettings{}.snr_db};
    return radio;
}

int silent_channels(TestLink& link)
{
    int silent = 0;
    for (const Channel channel : all_channels) {
        silent += link.detect(channel).silent ? 1 : 0;
    }
    return silent;
}

/// Jams channel 2 in one slot of every `period`.
FloorEstimate calibrate(TestLink& link, int period)
{
    FloorEstimator estimator(link.layout);
    for (int slot = 1; slot <= 200; ++slot) {
        if (slot % period == 0) {
            link.jam({2});
        }
        link.receive();
        estimator.add(link.wide.data());
    }
    return estimator.estimate();
}

} // namespace

QA_TEST(false_alarms_come_at_the_configured_rate)
{
    RadioSettings radio;
    radio.false_alarm_rate = 0.02;
    TestLink link(radio);
    double alarms = 0;
    for (int slot = 0; slot < 2500; ++slot) {
        link.receive();
        alarms += 8 - silent_channels(link);
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(400, alarms, 4 * std::sqrt(400));
}

QA_TEST(no_jamming_from_the_noise_level_up_is_heard_as_silence)
{
    for (const Waveform waveform : waveforms) {
        for (const double over_noise_db : {0, 10, 40}) {
            TestLink link(jamming(waveform, over_noise_db));
            for (int slot = 0; slot < 60; ++slot) {
                link.jam(all_channels);
                link.receive();
                CPPUNIT_ASSERT_EQUAL(0, silent_channels(link));
            }
            link.receive();
            CPPUNIT_ASSERT_EQUAL(8, silent_channels(link));
        }
    }
}

QA_TEST(jamming_has_its_stated_power_and_stays_in_its_channels)
{
    for (const Waveform waveform : waveforms) {
        TestLink link(jamming(waveform, 40));
        double power = 0;
        for (int slot = 0; slot < 50; ++slot) {
            link.jam({0, 2, 4, 6});
            link.receive();
            CPPUNIT_ASSERT_EQUAL(4, silent_channels(link));
            for (const gr_complex& sample : link.wide) {
                power += std::norm(sample) / (4 * 50 * link.wide.size());
            }
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            40, to_db(power / link.channel_model.settings().noise_power()), 0.1);
    }
}

QA_TEST(jamming_is_repeatable_and_within_full_scale)
{
    for (const Waveform waveform : waveforms) {
        TestLink link(jamming(waveform, 0));
        const Samples first = link.jammer.burst(0, all_channels);
        CPPUNIT_ASSERT_EQUAL(link.layout.jam_samples(), first.size());
        for (Slot slot = 1; slot < 20; ++slot) {
            const Samples burst = link.jammer.burst(slot, all_channels);
            CPPUNIT_ASSERT(burst != first);
            CPPUNIT_ASSERT(std::all_of(burst.begin(), burst.end(), [](gr_complex sample) {
                return std::abs(sample) <= 1;
            }));
        }
        CPPUNIT_ASSERT(first == link.jammer.burst(0, {7, 6, 5, 4, 3, 2, 1, 0}));
    }
}

QA_TEST(each_jamming_waveform_destroys_frames)
{
    for (const Waveform waveform : waveforms) {
        TestLink link(jamming(waveform, 30));
        for (int slot = 0; slot < 50; ++slot) {
            link.jam({3});
            CPPUNIT_ASSERT(!link.delivers(3, {}));
        }
    }
}

QA_TEST(loud_neighbours_and_dc_leave_a_channel_silent)
{
    ChannelSettings channel = white_noise_at(45);
    channel.dc_offset_db = 30;
    TestLink link({}, channel);
    for (int slot = 0; slot < 100; ++slot) {
        link.send(0, 4, link.anywhere(12e3));
        link.send(1, 6, link.anywhere(12e3));
        link.receive();
        CPPUNIT_ASSERT_EQUAL(6, silent_channels(link));
    }
}

QA_TEST(one_bad_sample_anywhere_is_never_silence)
{
    TestLink link;
    link.receive();
    for (const gr_complex bad :
         {gr_complex{NAN, 0}, gr_complex{0, -INFINITY}, gr_complex{0, 0.999F}}) {
        for (const std::size_t at :
             {std::size_t{0}, std::size_t{3001}, link.wide.size() - 1}) {
            Samples wide = link.wide;
            wide[at] = bad;
            CPPUNIT_ASSERT(
                !link.detector.detect(link.selector.select(wide.data(), 1), 1).silent);
        }
    }
    // Stuck at the rail, the input is pure DC, and no channel has any power.
    const Samples rail(link.wide.size(), {-1, 1});
    CPPUNIT_ASSERT(!link.detector.detect(link.selector.select(rail.data(), 1), 1).silent);

    NarrowbandSlot narrow = link.selector.select(link.wide.data(), 1);
    CPPUNIT_ASSERT(link.detector.detect(narrow, 1).silent);
    narrow.samples[1] = NAN;
    CPPUNIT_ASSERT(!link.detector.detect(narrow, 1).silent);
    CPPUNIT_ASSERT(!link.detector.detect({}, 1).silent);
}

QA_TEST(a_given_floor_is_per_channel_and_has_a_margin)
{
    RadioSettings radio{2};
    QA_ASSERT_THROWS(noise_floor(radio), input_error, "epicast calibrate");
    const Detector exact(Layout(radio), noise_floor(radio, 1e-6));
    radio.noise_floor_db = {-60, -50};
    const Detector given(Layout(radio), noise_floor(radio, 1e-3));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1, to_db(given.threshold(0) / exact.threshold(0)), 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(11, to_db(given.threshold(1) / exact.threshold(1)),
                                 1e-9);
    radio.channels = 3;
    QA_ASSERT_THROWS(noise_floor(radio), input_error, "radio.noise_floor_db lists 2");
}

QA_TEST(calibration_finds_the_floor_and_notices_interference)
{
    TestLink link;
    const double truth = to_db(link.channel_model.settings().noise_power());
    const FloorEstimate quiet = calibrate(link, 1000);
    CPPUNIT_ASSERT(quiet.quiet());
    for (const double floor : quiet.floor_db) {
        CPPUNIT_ASSERT_DOUBLES_EQUAL(truth, floor, 0.07);
    }
    for (const int period : {1, 2, 150}) {
        const FloorEstimate busy = calibrate(link, period);
        CPPUNIT_ASSERT(busy.busy_channels == std::vector<Channel>{2});
        if (period > 1) {
            CPPUNIT_ASSERT_DOUBLES_EQUAL(truth, busy.floor_db[2], 0.1);
        }
    }
}

QA_TEST(calibration_needs_usable_samples)
{
    const Layout layout({});
    FloorEstimator estimator(layout);
    estimator.add(Samples(layout.slot_samples(), 1).data());
    estimator.add(Samples(layout.slot_samples(), 0).data());
    QA_ASSERT_THROWS(estimator.estimate(), device_error, "clipped or empty");
}

QA_TEST(a_burst_is_sensed_soon_after_it_begins_and_never_before)
{
    // Its first symbol is 6 after its start, and the matched filter delays by 6 more.
    // At 3 dB the longest window needs 75 symbols on average, with a deviation of 8.
    for (const auto& [snr_db, latest] : {std::pair(20.0, 14.0), {3.0, 120.0}}) {
        TestLink link({}, white_noise_at(snr_db));
        BurstSensor sensor(link.layout, link.floor);
        for (int slot = 0; slot < 50; ++slot) {
            link.send(0, 3);
            link.receive();
            const std::vector<Onset> onsets = sensor.sense(link.wide.data());
            CPPUNIT_ASSERT(onsets.size() == 1 && onsets[0].channel == 3);
            const double symbols =
                (static_cast<double>(onsets[0].sample) - link.layout.burst_offset()) /
                link.layout.samples_per_symbol();
            CPPUNIT_ASSERT_MESSAGE(std::to_string(symbols),
                                   symbols >= 10 && symbols <= latest);
        }
    }
}
