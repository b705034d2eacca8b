// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/random_bits.h"
#include "adversary/schedule.h"
#include "testing/qa.h"

#include <thread>

using namespace gr::epicast;
using Channels = std::vector<Channel>;

namespace
{

constexpr std::uint64_t plenty = 1'000'000'000'000;

/// On eight channels.
std::shared_ptr<const Schedule> blind(const JammerSettings& jammer,
                                      std::uint64_t seed = 1)
{
    return make_schedule(jammer, Plan({16}), seed);
}

double share_of(const Schedule& schedule, const Step& step)
{
    return static_cast<double>(schedule.spent_before(step.end) -
                               schedule.spent_before(step.start)) /
           static_cast<double>(step.rounds * step.width);
}

} // namespace

QA_TEST(uniform_rounds_its_share_up_and_treats_channels_alike)
{
    const auto schedule = blind({&strategies::uniform, 3 * 8000 + 1, 0.3});
    CPPUNIT_ASSERT_EQUAL(std::size_t{3}, schedule->channels(7999).size());
    CPPUNIT_ASSERT_EQUAL(std::size_t{1}, schedule->channels(8000).size());
    std::vector<double> hits(8);
    for (Slot slot = 0; slot < 8000; ++slot) {
        for (const Channel channel : schedule->channels(slot))
            ++hits[channel];
    }
    for (const double count : hits)
        CPPUNIT_ASSERT_DOUBLES_EQUAL(3000, count, 180);
    CPPUNIT_ASSERT_EQUAL(
        std::uint64_t{7},
        make_schedule({&strategies::uniform, 99, 0.07}, Plan({200}), 1)->spent_before(1));
}

QA_TEST(fixed_keeps_to_its_channels)
{
    JammerSettings jammer{&strategies::fixed, plenty};
    CPPUNIT_ASSERT(blind(jammer)->channels(12345) == (Channels{0, 1, 2, 3}));
    jammer.channels = {6, 1, 9};
    CPPUNIT_ASSERT(blind(jammer)->channels(12345) == (Channels{1, 6}));
}

QA_TEST(sweep_moves_up_and_wraps)
{
    JammerSettings jammer{&strategies::sweep, plenty, 0.25};
    jammer.dwell = 10;
    CPPUNIT_ASSERT(blind(jammer)->channels(9) == (Channels{0, 1}));
    CPPUNIT_ASSERT(blind(jammer)->channels(10) == (Channels{1, 2}));
    CPPUNIT_ASSERT(blind(jammer)->channels(79) == (Channels{0, 7}));
}

QA_TEST(pulse_is_on_at_the_start_of_each_period)
{
    const auto schedule = blind({&strategies::pulse, plenty, 1, 0.3, 10});
    for (Slot slot = 6100; slot < 6200; ++slot)
        CPPUNIT_ASSERT_EQUAL(slot % 10 < 3, schedule->jammed(slot, 5));
}

// On for 5 slots and off for 15 on average, so a burst ends with chance 1/5 in each slot.
QA_TEST(bursts_are_a_two_state_chain)
{
    const auto schedule = blind({&strategies::bursts, plenty, 1, 0.25, 20});
    double on = 0;
    double ends = 0;
    double single = 0;
    for (Slot slot = 1; slot <= 60'000; ++slot) {
        const bool last = schedule->jammed(slot, 0) && !schedule->jammed(slot + 1, 0);
        on += schedule->jammed(slot, 0);
        ends += last;
        single += last && !schedule->jammed(slot - 1, 0);
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.25, on / 60'000, 0.02);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.2, ends / on, 0.015);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.2, single / ends, 0.03);
}

// Counts over any length, near or far, must have the binomial mean and variance.
QA_TEST(random_bits_are_independent_at_every_scale)
{
    constexpr unsigned samples = 2000;
    for (const double chance : {0.02, 0.5, 0.9}) {
        for (const std::uint64_t length :
             {1ULL, 2ULL, 50ULL, 1000ULL, 1'000'000'000ULL}) {
            const RandomBits bits(chance, length);
            const UInt128 start = length == 50 ? UInt128{1} << 70U : 0;
            const double mean = chance * static_cast<double>(length);
            const double variance = mean * (1 - chance);
            double sum = 0;
            double squares = 0;
            for (unsigned k = 0; k < samples; ++k) {
                const UInt128 before = bits.ones_before(start + UInt128{k} * length);
                const double z =
                    (static_cast<double>(
                         bits.ones_before(start + UInt128{k + 1} * length) - before) -
                     mean) /
                    std::sqrt(variance);
                sum += z;
                squares += z * z;
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(0, sum / samples, 4 / std::sqrt(samples));
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, squares / samples,
                                         4 * std::sqrt((2 + 1 / variance) / samples));
        }
    }
}

QA_TEST(random_answers_alike_in_any_order_and_thread)
{
    const auto schedule = blind({&strategies::random, plenty});
    const auto other = blind({&strategies::random, plenty}, 2);
    std::vector<Channels> forward;
    std::thread([&] {
        for (Slot k = 0; k < 200; ++k)
            forward.push_back(schedule->channels(k * k * k));
    }).join();
    unsigned same_as_other = 0;
    for (Slot k = 200; k-- > 0;) {
        CPPUNIT_ASSERT(forward[k] == schedule->channels(k * k * k));
        same_as_other += forward[k] == other->channels(k * k * k);
    }
    CPPUNIT_ASSERT(same_as_other < 10);
}

QA_TEST(step_start_follows_the_plan_and_spares_idle_slots)
{
    ProtocolSettings settings{16};
    settings.lookahead = 9;
    const Plan plan(settings);
    const Step step = plan.step(2);
    const auto quarter =
        make_schedule({&strategies::step_start, plenty, 1, 0.25}, plan, 1);
    CPPUNIT_ASSERT_EQUAL(step.start, quarter->next_jammed(step.start - 100));
    CPPUNIT_ASSERT(quarter->jammed(step.start + step.rounds / 4 - 1, 7));
    CPPUNIT_ASSERT_EQUAL(step.end, quarter->next_jammed(step.start + step.rounds / 4));
    CPPUNIT_ASSERT_EQUAL(step.end,
                         make_schedule({&strategies::step_start, plenty, 1, 1}, plan, 1)
                             ->next_jammed(step.idle_from()));
}

// In a long step with a small p, collisions and chance count for little.
QA_TEST(keep_awake_and_threshold_jam_about_half_of_an_iteration)
{
    const Plan plan({16});
    const double awake =
        share_of(*blind({&strategies::keep_awake, plenty}), plan.step(8));
    CPPUNIT_ASSERT(awake > 0.5 && awake < 0.505);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.5, share_of(*blind({&strategies::threshold, plenty}), plan.step(8)), 1e-4);
}

QA_TEST(good_phase_jams_phase_lg_n_minus_1_or_else_the_widest)
{
    for (const auto& [channels, good] : {std::pair<Channel, unsigned>{64, 3}, {2, 1}}) {
        const Plan plan({16, channels, algorithms::adv()});
        const auto schedule = make_schedule({&strategies::good_phase, plenty}, plan, 1);
        for (std::uint64_t index = 0; index < 100; ++index)
            CPPUNIT_ASSERT_EQUAL(plan.step(index).j == good ? 1.0 : 0.0,
                                 share_of(*schedule, plan.step(index)));
    }
}
