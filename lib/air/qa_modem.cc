// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/qa_rig.h"
#include "testing/qa.h"

using namespace gr::epicast;

namespace
{

int losses(Rig& rig, int frames, double cfo_hz)
{
    int lost = 0;
    for (int frame = 0; frame < frames; ++frame) {
        lost += rig.delivers(frame % rig.layout.channels(), rig.anywhere(cfo_hz)) ? 0 : 1;
    }
    return lost;
}

} // namespace

QA_TEST(under_one_frame_in_100_is_lost_at_4_5_db_a_payload_bit)
{
    const double snr_db = 4.5 + to_db(256.0 / 374);
    Rig rig({}, white_noise_at(snr_db));
    CPPUNIT_ASSERT_LESS(15, losses(rig, 1500, 12e3));
}

QA_TEST(frames_are_lost_below_the_capacity_of_the_channel)
{
    // One bit a symbol needs 0 dB. A modem that beat it would show the noise is too weak.
    Rig rig({}, white_noise_at(-0.5));
    CPPUNIT_ASSERT_GREATER(90, losses(rig, 100, 0));
}

QA_TEST(other_capacities_rates_and_guards_work_as_well)
{
    const RadioSettings layouts[] = {{1, std::nullopt, 1, 0},
                                     {8, std::nullopt, 256},
                                     {8, std::nullopt, 32, 2000},
                                     {3, 2'000'000, 33},
                                     {64}};
    for (const RadioSettings& radio : layouts) {
        Rig rig(radio, white_noise_at(4.5));
        CPPUNIT_ASSERT_LESSEQUAL(1, losses(rig, 64, 12e3));
    }
}

QA_TEST(a_reception_reports_how_the_frame_arrived)
{
    Rig rig;
    const double guard = rig.layout.guard_seconds();
    const double most_cfo = rig.layout.settings().max_cfo_hz;
    for (const Rig::Offsets offsets :
         {Rig::Offsets{0, 0}, {3210, 17.3e-6}, {most_cfo, guard}, {-most_cfo, -guard}}) {
        rig.send(0, 2, offsets);
        rig.receive();
        const Reception got = rig.decode(2).value_or(Reception{});
        CPPUNIT_ASSERT_DOUBLES_EQUAL(offsets.cfo_hz, got.cfo_hz, 10);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(offsets.delay_seconds, got.delay_seconds, 0.3e-6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(20, got.snr_db,
                                     std::abs(offsets.cfo_hz) < most_cfo ? 1 : 6);
    }
}

QA_TEST(a_frame_on_the_air_is_bound_to_its_key_run_slot_and_channel)
{
    Rig rig;
    rig.send(0, 2);
    rig.receive();
    const Samples narrow = rig.selector.extract(2).samples;
    CPPUNIT_ASSERT(rig.deframer.decode(narrow, 0, 2));
    CPPUNIT_ASSERT(!rig.deframer.decode(narrow, 1, 2));
    CPPUNIT_ASSERT(!rig.deframer.decode(narrow, 0, 3));
    CPPUNIT_ASSERT(
        !Deframer(rig.layout, {}, Rig::run_id, rig.floor).decode(narrow, 0, 2));
    CPPUNIT_ASSERT(!Deframer(rig.layout, Rig::key, 0, rig.floor).decode(narrow, 0, 2));
}

QA_TEST(the_default_channel_is_the_slot_model)
{
    Rig rig;
    for (int slot = 0; slot < 500; ++slot) {
        CPPUNIT_ASSERT_EQUAL(0, departures_in_random_slot(rig));
    }
}

QA_TEST(a_sender_is_captured_only_when_well_over_the_other)
{
    Rig rig;
    for (int slot = 0; slot < 50; ++slot) {
        rig.send(1, 0, {0, 0, -2});
        CPPUNIT_ASSERT(!rig.delivers(0, {}));
        rig.send(1, 0, {0, 0, -10});
        CPPUNIT_ASSERT(rig.delivers(0, {}));
    }
}

QA_TEST(frames_get_through_every_impairment)
{
    int lost = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Rig rig({}, rough_channel(), seed);
        for (int frame = 0; frame < 20; ++frame) {
            rig.slot += 1000;
            lost += rig.delivers(frame % 8, {}) ? 0 : 1;
        }
    }
    CPPUNIT_ASSERT_LESSEQUAL(4, lost);
}

QA_TEST(the_deframer_takes_any_samples)
{
    Rig rig;
    rig.send(0, 2);
    rig.receive();
    const Samples good = rig.selector.extract(2).samples;
    for (const float value : {0.0F, 1e-38F, 1e-20F, 1e19F, 3e38F, INFINITY, NAN}) {
        CPPUNIT_ASSERT(!rig.deframer.decode(Samples(good.size(), value), 0, 2));
        for (std::size_t at = 0; at < good.size(); at += 7) {
            Samples spike(good.size());
            spike[at] = {value, -value};
            CPPUNIT_ASSERT(!rig.deframer.decode(spike, 0, 2));
        }
    }
    CPPUNIT_ASSERT(!rig.deframer.decode({}, 0, 2));
    CPPUNIT_ASSERT(!rig.deframer.decode({good.begin(), good.end() - 1}, 0, 2));
    CPPUNIT_ASSERT(rig.deframer.decode(good, 0, 2));
}
