// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/stall_detector.h"
#include "testing/qa.h"

using namespace gr::epicast;

namespace
{

using StallAction = StallDetector::Action;

/// The time until `action` in a network where only flushes move samples; a minute if
/// never.
std::chrono::milliseconds time_until(StallAction action, bool all_idle, Wait::Kind wait)
{
    StallDetector detector;
    std::uint64_t samples = 0;
    std::chrono::milliseconds time{0};
    while ((time += StallDetector::period) < std::chrono::minutes(1)) {
        const StallAction taken = detector.tick(samples, 1, all_idle, wait);
        if (taken == action)
            break;
        samples += taken == StallAction::flush ? 1 : 0;
    }
    return time;
}

} // namespace

QA_TEST(an_idle_network_is_flushed_and_then_ended_within_five_seconds)
{
    CPPUNIT_ASSERT(time_until(StallAction::flush, true, Wait::Kind::network) <
                   std::chrono::milliseconds(500));
    CPPUNIT_ASSERT(time_until(StallAction::end, true, Wait::Kind::network) <
                   std::chrono::milliseconds(4500));
}

QA_TEST(a_busy_block_or_a_wait_for_the_outside_is_told_of_and_never_ended)
{
    CPPUNIT_ASSERT(time_until(StallAction::tell_busy, false, Wait::Kind::network) <
                   std::chrono::seconds(6));
    CPPUNIT_ASSERT(time_until(StallAction::tell_wait, true, Wait::Kind::outside) <
                   std::chrono::seconds(2));
    CPPUNIT_ASSERT(time_until(StallAction::end, false, Wait::Kind::network) ==
                   std::chrono::minutes(1));
    CPPUNIT_ASSERT(time_until(StallAction::end, true, Wait::Kind::outside) ==
                   std::chrono::minutes(1));
}

QA_TEST(a_slow_network_is_left_alone)
{
    StallDetector detector;
    for (unsigned tick = 0; tick < 1000; ++tick)
        CPPUNIT_ASSERT(detector.tick(0, tick / 25, true, Wait::Kind::network) !=
                       StallAction::end);
}
