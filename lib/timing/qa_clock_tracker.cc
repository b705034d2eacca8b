// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "channel/reference_oscillator.h"
#include "testing/qa.h"
#include "timing/clock_tracker.h"

#include <rapidcheck.h>

namespace gr::epicast
{
namespace
{

using Verdict = ClockTracker::Verdict;

/// A radio beside node 0, with the frames that it would hear.
struct Follower {
    explicit Follower(std::uint64_t seed)
        : random{seed}, own(oscillators(), seed, 1), reference(oscillators(), seed, 0),
          host_error(random.within(4))
    {
    }

    static ChannelSettings oscillators()
    {
        ChannelSettings settings;
        settings.oscillator_ppm = 2.5;
        settings.wander_ppm = 0.1;
        return settings;
    }

    double truth(double time) const
    {
        return host_error + own.lead_at(time) - reference.lead_at(time);
    }
    double error(double time) const
    {
        return std::abs(tracker.offset_at(time) - truth(time));
    }
    Verdict hear(double time, double delay = 0, double uncertainty = 0)
    {
        return tracker.add(
            {time, truth(time) + delay + random.within(0.3e-6), uncertainty});
    }

    /// Node 0's time frames, up to time 0.
    void lock()
    {
        for (int frame = -340; frame < 0; ++frame)
            hear(frame * 0.0118);
    }

    SplitMix64 random;
    ReferenceOscillator own, reference;
    double host_error;
    ClockTracker tracker{{2, 2.5, 0.1}};
};

} // namespace

QA_TEST(a_frame_every_few_seconds_keeps_the_clock_within_5_us)
{
    CPPUNIT_ASSERT(rc::check([](std::uint64_t seed) {
        Follower follower(seed);
        follower.lock();
        for (double time = 0; time < 3600;) {
            time += 10 * follower.random.unit();
            RC_ASSERT(follower.error(time) < 5e-6);
            RC_ASSERT(follower.hear(time) == Verdict::tracked);
        }
    }));
}

QA_TEST(the_uncertainty_covers_the_error_through_any_silence)
{
    CPPUNIT_ASSERT(rc::check([](std::uint64_t seed) {
        Follower follower(seed);
        follower.lock();
        for (int time = 0; time < 7200; time += 5)
            RC_ASSERT(follower.error(time) < follower.tracker.uncertainty_at(time));
        RC_ASSERT(follower.tracker.uncertainty_at(150) < 100e-6);
        RC_ASSERT(follower.hear(7200) == Verdict::tracked && follower.error(7200) < 1e-6);
    }));
}

QA_TEST(no_delay_of_a_recorded_frame_moves_a_clock_that_has_the_time)
{
    CPPUNIT_ASSERT(rc::check([](std::uint64_t seed) {
        Follower follower(seed), undisturbed(seed);
        follower.lock();
        undisturbed.lock();
        // Every original is jammed. The shortest frame lasts over a millisecond.
        for (int time = 0; time < 600; ++time)
            RC_ASSERT(follower.hear(time, 1e-3 * std::pow(1e4, follower.random.unit())) ==
                      Verdict::refused);
        RC_ASSERT(follower.tracker.offset_at(600) == undisturbed.tracker.offset_at(600));
    }));
}

QA_TEST(a_live_relay_cannot_drag_a_clock_that_also_hears_node_0)
{
    CPPUNIT_ASSERT(rc::check([](std::uint64_t seed) {
        Follower follower(seed);
        follower.lock();
        for (int frame = 0; frame < 6000; ++frame) {
            const double time = frame * 0.05;
            // She knows the clock, and delays each frame by just what it will take.
            const double most = follower.tracker.offset_at(time) - follower.truth(time) +
                                follower.tracker.uncertainty_at(time) + 1.6e-6;
            follower.hear(time, frame % 20 == 0 ? 0 : std::max(most, 0.0));
            RC_ASSERT(follower.error(time) < 50e-6);
        }
    }));
}

QA_TEST(a_live_relay_that_blocks_node_0_needs_over_10_s_to_use_up_the_guard)
{
    Follower follower(1);
    follower.lock();
    ClockTracker& tracker = follower.tracker;
    const auto drag = [&](int first_slot, int end) {
        for (int slot = first_slot; slot < end; ++slot) {
            const double time = slot * 0.003;
            tracker.add({time,
                         tracker.offset_at(time) + tracker.uncertainty_at(time) + 1.9e-6,
                         0});
        }
        return follower.error(end * 0.003);
    };
    CPPUNIT_ASSERT_LESS(100e-6, drag(0, 3400));
    CPPUNIT_ASSERT_GREATER(100e-6, drag(3400, 10'000));
}

QA_TEST(a_first_lock_must_be_near_the_hosts_clock_and_yields_to_an_earlier_frame)
{
    ClockTracker tracker({2, 2.5, 0.1});
    CPPUNIT_ASSERT(tracker.add({0, 4.2, 0}) == Verdict::refused && !tracker.has_lock());
    CPPUNIT_ASSERT(tracker.add({0, 3.9, 0}) == Verdict::locked);
    CPPUNIT_ASSERT(tracker.add({1, 1.5, 0}) == Verdict::stepped);
    CPPUNIT_ASSERT(tracker.add({2, 3.9, 0}) == Verdict::refused);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.5, tracker.offset_at(2), 1e-9);
}

QA_TEST(a_peer_gives_the_time_but_never_more_certainty_than_it_has)
{
    Follower follower(1);
    for (int frame = 0; frame < 5000; ++frame) {
        follower.hear(frame * 0.01, 8e-6, 20e-6);
        CPPUNIT_ASSERT_GREATER(follower.error(frame * 0.01),
                               follower.tracker.uncertainty_at(frame * 0.01));
    }
    CPPUNIT_ASSERT_LESS(45e-6, follower.tracker.uncertainty_at(50));
}

} // namespace gr::epicast
