// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"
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

NodeStatus
after(const Plan& plan, const Step& step, NodeStatus node, const Counts& counts)
{
    plan.algorithm().end_of_step_rule(node, step.thresholds.test(counts), step,
                                      plan.settings());
    return node;
}

/// An Adv whose step two of epoch 10, phase 2, has p = 1/8 and so many `rounds`.
struct Adv {
    explicit Adv(Profile profile, double rounds, std::optional<Channel> channels = {})
        : plan({16,
                channels,
                algorithms::adv(),
                profile,
                {},
                rounds / 16 / (profile == Profile::paper ? 1000 : 10),
                0.25})
    {
    }

    Step step_two(unsigned i, unsigned j) const
    {
        Step step;
        for (unsigned index = 1; step.i != i || step.j != j; index += 2)
            step = plan.step(index);
        return step;
    }

    NodeStatus after_phase_2(const NodeStatus& node, const Counts& counts) const
    {
        return after(plan, step_two(10, 2), node, counts);
    }

    /// Plays the second steps of an epoch, with `noise` in phase `j` and none elsewhere.
    NodeStatus
    after_epoch(unsigned i, NodeStatus node, unsigned j, std::uint64_t noise) const
    {
        for (unsigned phase = 0; phase < i; ++phase) {
            CPPUNIT_ASSERT(!node.halted);
            node = after(plan, step_two(i, phase), node,
                         heard(0, 0, 0, phase == j ? noise : 0));
        }
        return node;
    }

    Plan plan;
};

const NodeStatus informed{true};
const NodeStatus helper{true, true, false, false, {10, 2}};

} // namespace

// Rp/2 is 10 for 1,280 rounds.
QA_TEST(an_iteration_halts_on_noise_below_half_of_rp)
{
    for (const Algorithm* algorithm : {algorithms::core(), algorithms::multicast()}) {
        const auto halts = [&](double rounds, const NodeStatus& node,
                               const Counts& counts) {
            const double a =
                algorithm == algorithms::core() ? rounds : rounds / (6 * 4096);
            const Plan plan({2, {}, algorithm, Profile::paper, a});
            CPPUNIT_ASSERT_EQUAL(rounds, static_cast<double>(plan.step(0).rounds));
            return after(plan, plan.step(0), node, counts).halted;
        };
        CPPUNIT_ASSERT(halts(1280, informed, heard(0, 0, 0, 9)));
        CPPUNIT_ASSERT(!halts(1280, informed, heard(99, 99, 0, 10)));
        CPPUNIT_ASSERT(halts(1280, {}, heard(0, 0, 0, 9)));
        CPPUNIT_ASSERT(halts(1281, informed, heard(0, 0, 0, 10)));
        CPPUNIT_ASSERT(!halts(1281, informed, heard(0, 0, 0, 11)));
    }
}

QA_TEST(one_message_informs_and_beacons_do_not)
{
    const Adv adv(Profile::paper, 192'000);
    CPPUNIT_ASSERT(adv.after_phase_2({}, heard(0, 1, 0, 0)) == informed);
    CPPUNIT_ASSERT(!adv.after_phase_2({}, heard(21'600, 0, 5000, 0)).informed);
}

// Rp = 24,000 and Rp² = 3,000.
QA_TEST(a_helper_needs_each_of_three_counts)
{
    const Adv adv(Profile::paper, 192'000);
    const auto helps = [&](const Counts& counts) {
        return adv.after_phase_2(informed, counts) == helper;
    };
    CPPUNIT_ASSERT(helps(heard(21'600, 4500, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(21'599, 4500, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(21'600, 4499, 1, 0)));
    CPPUNIT_ASSERT(helps(heard(21'600, 4500, 2100, 0)));
    CPPUNIT_ASSERT(!helps(heard(21'600, 4500, 2101, 0)));
    CPPUNIT_ASSERT(adv.after_phase_2({}, heard(21'600, 4500, 0, 0)) == helper);
    CPPUNIT_ASSERT(Adv(Profile::paper, 192'000, 4)
                       .after_phase_2(informed, heard(21'600, 9000, 2101, 0)) == helper);

    const NodeStatus earlier{true, true, false, false, {9, 3}};
    CPPUNIT_ASSERT(adv.after_phase_2(earlier, heard(21'600, 4500, 0, 0)) == earlier);
}

// 2/α is 8. In phase 2 of epoch 18, R = 12 · 18³ · 2^8 and p = 1/32, so Rp/3000 = 186.6.
QA_TEST(a_helper_halts_after_its_wait_at_the_end_of_an_epoch_if_its_phase_was_quiet)
{
    const Adv adv(Profile::paper, 192'000);
    CPPUNIT_ASSERT(adv.after_epoch(18, helper, 2, 186).halted);
    CPPUNIT_ASSERT(adv.after_epoch(18, helper, 3, 1'000'000).halted);
    CPPUNIT_ASSERT(!adv.after_epoch(17, helper, 2, 0).halted);
    CPPUNIT_ASSERT(!adv.after_epoch(18, informed, 2, 0).halted);

    const NodeStatus held = adv.after_epoch(18, helper, 2, 187);
    CPPUNIT_ASSERT(!held.halted && adv.after_epoch(19, held, 2, 0).halted);
}

// The values of docs/algorithms.md.
QA_TEST(the_practical_adv_at_its_thresholds)
{
    const Adv adv(Profile::practical, 192'000);
    const auto helps = [&](const Counts& counts) {
        return adv.after_phase_2(informed, counts) == helper;
    };
    CPPUNIT_ASSERT(helps(heard(9600, 1350, 5250, 0)));
    CPPUNIT_ASSERT(!helps(heard(9599, 1350, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(9600, 1349, 0, 0)));
    CPPUNIT_ASSERT(!helps(heard(9600, 1350, 5251, 0)));

    CPPUNIT_ASSERT(!adv.after_epoch(11, helper, 2, 0).halted);
    for (unsigned j = 0; j < 7; ++j) {
        const double rounds = std::ceil(1200 * 12 * std::pow(2, (12 - j) / 2.0));
        const auto limit = static_cast<std::uint64_t>(
            0.15 * rounds * std::pow(2, (12.0 - j) / -4) / 2 + 1e-6);
        CPPUNIT_ASSERT(adv.after_epoch(12, helper, j, limit).halted);
        CPPUNIT_ASSERT_EQUAL(j < 1 || j > 3,
                             adv.after_epoch(12, helper, j, limit + 1).halted);
    }
}
