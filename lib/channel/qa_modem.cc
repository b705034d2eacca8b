// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/qa_test_link.h"
#include "testing/qa.h"

using namespace gr::epicast;

namespace
{

int losses(TestLink& link, int frames, double cfo_hz)
{
    int lost = 0;
    for (int frame = 0; frame < frames; ++frame) {
        lost +=
            link.delivers(frame % link.layout.channels(), link.anywhere(cfo_hz)) ? 0 : 1;
    }
    return lost;
}

} // namespace

QA_TEST(under_one_frame_in_100_is_lost_at_4_5_db_a_payload_bit)
{
    const double snr_db = 4.5 + to_db(256.0 / 374);
    TestLink link({}, white_noise_at(snr_db));
    CPPUNIT_ASSERT_LESS(15, losses(link, 1500, 12e3));
}

QA_TEST(frames_are_lost_below_the_capacity_of_the_channel)
{
    // One bit a symbol needs 0 dB. A modem that beat it would show the noise is too weak.
    TestLink link({}, white_noise_at(-0.5));
    CPPUNIT_ASSERT_GREATER(90, losses(link, 100, 0));
}

QA_TEST(other_capacities_rates_and_guards_work_as_well)
{
    const RadioSettings layouts[] = {{1, std::nullopt, 1, 0},
                                     {8, std::nullopt, 256},
                                     {8, std::nullopt, 32, 2000},
                                     {3, 2'000'000, 33},
                                     {64}};
    for (const RadioSettings& radio : layouts) {
        TestLink link(radio, white_noise_at(4.5));
        CPPUNIT_ASSERT_LESSEQUAL(1, losses(link, 64, 12e3));
    }
}

QA_TEST(a_reception_reports_how_the_frame_arrived)
{
    TestLink link;
    const double guard = link.layout.guard_seconds();
    const double max_cfo = link.layout.settings().max_cfo_hz;
    for (const TestLink::Offsets offsets : {TestLink::Offsets{0, 0},
                                            {3210, 17.3e-6},
                                            {max_cfo, guard},
                                            {-max_cfo, -guard}}) {
        link.send(0, 2, offsets);
        link.receive();
        const Reception got = link.decode(2).value_or(Reception{});
        CPPUNIT_ASSERT_DOUBLES_EQUAL(offsets.cfo_hz, got.cfo_hz, 10);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(offsets.delay_seconds, got.delay_seconds, 0.3e-6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(20, got.snr_db,
                                     std::abs(offsets.cfo_hz) < max_cfo ? 1 : 6);
    }
}

QA_TEST(a_frame_on_the_air_is_bound_to_its_key_run_slot_and_channel)
{
    TestLink link;
    link.send(0, 2);
    link.receive();
    const Samples narrow = link.select(2).samples;
    CPPUNIT_ASSERT(link.deframer.decode(narrow, 0, 2));
    CPPUNIT_ASSERT(!link.deframer.decode(narrow, 1, 2));
    CPPUNIT_ASSERT(!link.deframer.decode(narrow, 0, 3));
    CPPUNIT_ASSERT(
        !Deframer(link.layout, {}, TestLink::run_id, link.floor).decode(narrow, 0, 2));
    CPPUNIT_ASSERT(
        !Deframer(link.layout, TestLink::key, 0, link.floor).decode(narrow, 0, 2));
}

QA_TEST(the_default_channel_is_the_slot_model)
{
    TestLink link;
    for (int slot = 0; slot < 500; ++slot) {
        CPPUNIT_ASSERT_EQUAL(0, departures_in_random_slot(link));
    }
}

QA_TEST(a_sender_is_captured_only_when_well_over_the_other)
{
    TestLink link;
    for (int slot = 0; slot < 50; ++slot) {
        link.send(1, 0, {0, 0, -2});
        CPPUNIT_ASSERT(!link.delivers(0, {}));
        link.send(1, 0, {0, 0, -10});
        CPPUNIT_ASSERT(link.delivers(0, {}));
    }
}

QA_TEST(frames_get_through_every_impairment)
{
    int lost = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        TestLink link({}, rough_channel(), seed);
        for (int frame = 0; frame < 20; ++frame) {
            link.slot += 1000;
            lost += link.delivers(frame % 8, {}) ? 0 : 1;
        }
    }
    CPPUNIT_ASSERT_LESSEQUAL(4, lost);
}

QA_TEST(the_deframer_takes_any_samples)
{
    TestLink link;
    link.send(0, 2);
    link.receive();
    const Samples good = link.select(2).samples;
    for (const float value : {0.0F, 1e-38F, 1e-20F, 1e19F, 3e38F, INFINITY, NAN}) {
        CPPUNIT_ASSERT(!link.deframer.decode(Samples(good.size(), value), 0, 2));
        for (std::size_t at = 0; at < good.size(); at += 7) {
            Samples spike(good.size());
            spike[at] = {value, -value};
            CPPUNIT_ASSERT(!link.deframer.decode(spike, 0, 2));
        }
    }
    CPPUNIT_ASSERT(!link.deframer.decode({}, 0, 2));
    CPPUNIT_ASSERT(!link.deframer.decode({good.begin(), good.end() - 1}, 0, 2));
    CPPUNIT_ASSERT(link.deframer.decode(good, 0, 2));
}
