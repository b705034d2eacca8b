// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "virtual_usrp/timekeeper.h"

namespace gr::epicast
{

constexpr wire::Time ticks_per_second = 1000;

QA_TEST(time_starts_at_zero_and_pulses_on_the_airs_seconds)
{
    Timekeeper time(ticks_per_second, 5300, 0);
    CPPUNIT_ASSERT_EQUAL(wire::Time{0}, time.now(5300));
    CPPUNIT_ASSERT_EQUAL(wire::Time{0}, time.last_pps(5999));
    CPPUNIT_ASSERT_EQUAL(wire::Time{700}, time.last_pps(6000));
    CPPUNIT_ASSERT_EQUAL(wire::Time{3700}, time.last_pps(9500));
}

QA_TEST(a_time_for_the_next_pulse_takes_effect_at_that_pulse)
{
    Timekeeper time(ticks_per_second, 5300, 0);
    time.set_next_pps(5400, 42000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{699}, time.now(5999));
    CPPUNIT_ASSERT_EQUAL(wire::Time{6000}, time.settled(5999));
    CPPUNIT_ASSERT_EQUAL(wire::Time{44250}, time.now(8250));
    CPPUNIT_ASSERT_EQUAL(wire::Time{44000}, time.last_pps(8250));
    CPPUNIT_ASSERT_EQUAL(wire::Time{9000}, time.to_air(45000));
}

QA_TEST(with_no_pulse_that_time_never_takes_effect)
{
    Timekeeper time(ticks_per_second, 0, std::nullopt);
    time.set_next_pps(0, 42000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{5000}, time.now(5000));
    CPPUNIT_ASSERT_EQUAL(wire::Time{0}, time.last_pps(5000));
}

QA_TEST(a_free_running_pulse_sets_the_time_wrong_by_its_phase)
{
    Timekeeper time(ticks_per_second, 5300, 370);
    time.set_next_pps(5400, 6000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{7000 - 370}, time.now(7000));
    time.select_pps(7100, 0);
    time.set_next_pps(7200, 8000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{9000}, time.now(9000));
}

QA_TEST(a_pulse_that_drifts_is_followed_and_never_counted_twice)
{
    Timekeeper time(ticks_per_second, 5300, 0);
    time.move_pps(6001, 3);
    time.set_next_pps(6001, 42000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{7003}, time.settled(6001));
    time.move_pps(90'100, 997);
    time.set_next_pps(90'100, 50'000);
    CPPUNIT_ASSERT_EQUAL(wire::Time{50'003}, time.now(91'000));
}

} // namespace gr::epicast
