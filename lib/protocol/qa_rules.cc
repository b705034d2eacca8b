// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/rules.h"
#include "testing/qa.h"

using namespace gr::epicast;

namespace
{

Counts heard(std::uint64_t silence,
             std::uint64_t messages,
             std::uint64_t beacons,
             std::uint64_t noise)
{
    Counts counts;
    counts[Heard::silence] = silence;
    counts[Heard::message] = messages;
    counts[Heard::beacon] = beacons;
    counts[Heard::noise] = noise;
    return counts;
}

Standing after(Standing node,
               const Counts& counts,
               const Step& step,
               const Constants& constants = {},
               bool widest = false)
{
    return apply_rule(node, judge(counts, thresholds_of(step, constants, widest)), step,
                      constants);
}

/// Rp = 30,000 and Rp² = 3,000.
Step census(unsigned i, unsigned j, bool closes_epoch = true)
{
    return {0, Step::Kind::census, closes_epoch, i, j, 300'000, 8, 0.1};
}

const Standing informed{Status::informed};
const Standing helper{Status::helper, false, false, 10, 3};

} // namespace

QA_TEST(an_iteration_halts_on_noise_below_half_of_rp)
{
    Step step{0, Step::Kind::iteration, false, 6, 0, 1280, 8, 1.0 / 64};
    CPPUNIT_ASSERT(after(informed, heard(0, 0, 0, 9), step).halted);
    CPPUNIT_ASSERT(!after(informed, heard(99, 99, 0, 10), step).halted);
    CPPUNIT_ASSERT(after({}, heard(0, 0, 0, 9), step).halted);
    step.rounds = 1281;
    CPPUNIT_ASSERT(after(informed, heard(0, 0, 0, 10), step).halted);
    CPPUNIT_ASSERT(!after(informed, heard(0, 0, 0, 11), step).halted);
}

QA_TEST(one_message_informs_and_beacons_do_not)
{
    CPPUNIT_ASSERT(after({}, heard(0, 1, 0, 0), census(5, 3)).status == Status::informed);
    CPPUNIT_ASSERT(after({}, heard(27'000, 0, 5000, 0), census(5, 3)).status ==
                   Status::uninformed);
}

QA_TEST(a_helper_needs_each_of_three_counts)
{
    const auto helps = [](const Counts& counts, bool widest = false) {
        return after(informed, counts, census(10, 3), {}, widest) == helper;
    };
    CPPUNIT_ASSERT(helps(heard(27'000, 4500, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(26'999, 4500, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(27'000, 4499, 1, 0)));
    CPPUNIT_ASSERT(helps(heard(27'000, 4500, 2100, 0)));
    CPPUNIT_ASSERT(!helps(heard(27'000, 4500, 2101, 0)));
    CPPUNIT_ASSERT(helps(heard(27'000, 9000, 2101, 0), true));
    CPPUNIT_ASSERT(after({}, heard(27'000, 4500, 0, 0), census(10, 3)) == helper);
    CPPUNIT_ASSERT(after(helper, heard(27'000, 4500, 0, 0), census(11, 2)) == helper);
}

// 2/α is 8⅓, and Rp/3000 is 10.
QA_TEST(a_helper_halts_after_its_wait_if_its_own_phase_is_quiet)
{
    CPPUNIT_ASSERT(after(helper, heard(0, 0, 0, 10), census(19, 3)).halted);
    CPPUNIT_ASSERT(!after(helper, heard(0, 0, 0, 11), census(19, 3)).halted);
    CPPUNIT_ASSERT(!after(helper, heard(0, 0, 0, 0), census(18, 3)).halted);
    CPPUNIT_ASSERT(!after(informed, heard(0, 0, 0, 0), census(19, 3)).halted);
}

QA_TEST(the_halt_waits_for_the_epochs_end_and_other_phases_do_not_count)
{
    const Counts quiet = heard(0, 0, 0, 0);
    const Counts loud = heard(0, 0, 0, 30'000);
    const Standing decided = after(helper, quiet, census(19, 3, false));
    CPPUNIT_ASSERT(!decided.halted);
    CPPUNIT_ASSERT(after(decided, loud, census(19, 4)).halted);
    const Standing held =
        after(after(helper, loud, census(19, 3, false)), quiet, census(19, 4));
    CPPUNIT_ASSERT(!held.halted);
    CPPUNIT_ASSERT(after(held, quiet, census(20, 3)).halted);
}

// The values of docs/algorithms.md.
QA_TEST(the_practical_adv_at_its_thresholds)
{
    const Constants practical = constants_of({16, {}, Algorithm::adv});
    const auto helps = [&](const Counts& counts) {
        return after(informed, counts, census(10, 3), practical) == helper;
    };
    CPPUNIT_ASSERT(helps(heard(12'000, 1350, 5250, 0)));
    CPPUNIT_ASSERT(!helps(heard(11'999, 1350, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(12'000, 1349, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(12'000, 1350, 5251, 0)));

    CPPUNIT_ASSERT(!after(helper, {}, census(11, 3), practical).halted);
    for (unsigned j = 0; j < 7; ++j) {
        CPPUNIT_ASSERT(
            after(helper, heard(0, 0, 0, 4500), census(12, j), practical).halted);
        CPPUNIT_ASSERT_EQUAL(
            j < 2 || j > 4,
            after(helper, heard(0, 0, 0, 4501), census(12, j), practical).halted);
    }
}
