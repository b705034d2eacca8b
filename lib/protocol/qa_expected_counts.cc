// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/expected_counts.h"
#include "testing/qa.h"

#include <cmath>

using namespace gr::epicast;

QA_TEST(a_count_has_the_binomial_law)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(56.0 / 1024,
                                 BinomialCount::of(10, 0.5).chance_at_most(2), 1e-12);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.0 / 1024,
                                 BinomialCount::of(10, 0.5).chance_at_least(10), 1e-12);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(std::exp(-3.0),
                                 BinomialCount::of(1e15, 3e-15).chance_at_most(0), 1e-6);
    // Two deviations below the mean.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.02275, BinomialCount::of(4e8, 0.5).chance_at_most(199'980'000), 1e-4);
    CPPUNIT_ASSERT_EQUAL(1.0, BinomialCount::of(100, 0).chance_at_most(0));
    CPPUNIT_ASSERT_EQUAL(0.0, BinomialCount::of(100, 1).chance_at_most(99));
    CPPUNIT_ASSERT_EQUAL(1.0, BinomialCount::of(100, 1).chance_at_most(100));
}

// Three others each send on the listener's channel with chance 1/8.
QA_TEST(expected_counts_of_a_small_step_two)
{
    Step step{Step::Kind::adv_step2, 1, 1, 0, 2, 0.25};
    step.has_beacons = true;
    const ExpectedCounts expected = expected_counts(step, 4096, false, {2, 1}, 0.5);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1024, expected.sends.mean, 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(343, expected.silence.mean, 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(98, expected.messages.mean, 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(49, expected.beacons.mean, 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(512 + 22, expected.noise.mean, 1e-9);
}
