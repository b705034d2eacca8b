// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <cmath>

using namespace gr::epicast;

namespace
{

ProtocolSettings
paper(const Algorithm* algorithm, NodeId nodes, std::optional<Channel> channels = {})
{
    return {nodes, channels, algorithm, Profile::paper};
}

} // namespace

QA_TEST(multicast_follows_figure_2)
{
    const Plan plan(paper(algorithms::multicast(), 16));
    const Step first = plan.step(0);
    CPPUNIT_ASSERT_EQUAL(Slot{6} * 4096 * 16, first.end);
    CPPUNIT_ASSERT_EQUAL(Channel{8}, first.width);
    CPPUNIT_ASSERT_EQUAL(1.0 / 64, first.p);
    CPPUNIT_ASSERT_EQUAL(Slot{7} * 16384 * 16, plan.step(1).rounds);
    CPPUNIT_ASSERT_EQUAL(1.0 / 128, plan.step(1).p);
    CPPUNIT_ASSERT_EQUAL(std::string("MultiCast"), plan.variant());
}

QA_TEST(core_repeats_a_step_set_by_the_larger_of_t_and_n)
{
    ProtocolSettings settings = paper(algorithms::core(), 32);
    settings.a = 100;
    CPPUNIT_ASSERT_EQUAL(Slot{500}, Plan(settings).step(0).rounds);
    settings.budget_bound = 1024;
    const Step late = Plan(settings).step_at(1'000'000'000'000'123);
    CPPUNIT_ASSERT_EQUAL(Slot{1'000'000'000'000'000}, late.start);
    CPPUNIT_ASSERT_EQUAL(Slot{1000}, late.rounds);
    CPPUNIT_ASSERT_EQUAL(1.0 / 64, late.p);
}

QA_TEST(adv_has_two_steps_for_each_phase_of_each_epoch)
{
    const Plan plan(paper(algorithms::adv(), 16));
    std::uint64_t index = 0;
    for (unsigned i = 1; i <= 12; ++i) {
        for (unsigned j = 0; j < i; ++j) {
            for (const Step::Kind kind : {Step::Kind::adv_step1, Step::Kind::adv_step2}) {
                const Step step = plan.step(index++);
                CPPUNIT_ASSERT(step.kind == kind && step.i == i && step.j == j);
                CPPUNIT_ASSERT_EQUAL(Channel{1} << j, step.width);
                CPPUNIT_ASSERT_EQUAL(
                    Slot(std::ceil(std::pow(2, 0.48 * (i - j)) * i * i * i)),
                    step.rounds);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(std::pow(2, -0.24 * (i - j)) / 2, step.p,
                                             1e-15);
                CPPUNIT_ASSERT_EQUAL(kind == Step::Kind::adv_step2 && j == i - 1,
                                     step.closes_epoch);
            }
        }
    }
    CPPUNIT_ASSERT_EQUAL(Channel{2048}, plan.channels_at(plan.step(index).start - 1));
}

QA_TEST(few_channels_stretch_each_slot_into_a_round)
{
    const Step step = Plan(paper(algorithms::multicast(), 15, 3)).step(0);
    CPPUNIT_ASSERT_EQUAL(Channel{8}, step.width);
    CPPUNIT_ASSERT_EQUAL(Channel{3}, step.channels);
    CPPUNIT_ASSERT_EQUAL(3 * step.rounds, step.end);
    CPPUNIT_ASSERT_EQUAL(Channel{8},
                         Plan(paper(algorithms::multicast(), 15, 50)).channels_at(0));
}

QA_TEST(limited_adv_ends_each_epoch_at_lg_c_with_no_bound_on_frames)
{
    const Plan plan(paper(algorithms::adv(), 16, 7));
    CPPUNIT_ASSERT_EQUAL(std::string("MultiCastAdv(C)"), plan.variant());

    for (std::uint64_t index = 7; index < 100; index += 2) {
        const Step step = plan.step(index);
        CPPUNIT_ASSERT(step.channels <= 4);
        CPPUNIT_ASSERT_EQUAL(step.j == 2, step.closes_epoch);
        CPPUNIT_ASSERT_EQUAL(step.j == 2, step.thresholds.max_frames >= step.rounds);
    }
}

QA_TEST(steps_tile_the_slots_with_idle_ones_between)
{
    for (const Algorithm* algorithm :
         {algorithms::core(), algorithms::multicast(), algorithms::adv()}) {
        ProtocolSettings settings = paper(algorithm, 9, 2);
        settings.lookahead = 5;
        const Plan plan(settings);
        Slot start = 0;
        for (std::uint64_t index = 0;
             index < std::min<std::uint64_t>(plan.step_count(), 5000); ++index) {
            const Step step = plan.step(index);
            CPPUNIT_ASSERT_EQUAL(start, step.start);
            CPPUNIT_ASSERT_EQUAL(step.idle_from() + 5, step.end);
            CPPUNIT_ASSERT_EQUAL(index, plan.step_at(step.start).index);
            CPPUNIT_ASSERT_EQUAL(index, plan.step_at(step.end - 1).index);
            start = step.end;
        }
        CPPUNIT_ASSERT(plan.horizon() > max_plan_slots / 8 &&
                       plan.horizon() <= max_plan_slots);
    }
}

// A helper needs (n − 1) / 2^j between 1.5 and 2.2.
QA_TEST(the_papers_adv_warns_where_no_phase_fits_its_window)
{
    for (const NodeId nodes : {2, 6, 12, 24, 48}) {
        const Plan plan(paper(algorithms::adv(), nodes));
        CPPUNIT_ASSERT(!plan.can_halt());
        CPPUNIT_ASSERT(plan.warnings().at(0).find("cannot halt") != std::string::npos);
    }
    for (const NodeId nodes : {4, 7, 13})
        CPPUNIT_ASSERT(
            Plan(paper(algorithms::adv(), nodes)).warnings().at(0).find("luck") !=
            std::string::npos);
    for (const NodeId nodes : {8, 16, 1024})
        CPPUNIT_ASSERT(Plan(paper(algorithms::adv(), nodes)).warnings().empty());
    CPPUNIT_ASSERT(Plan(paper(algorithms::adv(), 12, 4)).warnings().empty());
    CPPUNIT_ASSERT(Plan({6, {}, algorithms::adv()}).warnings().empty());
}

QA_TEST(impossible_settings_name_their_key)
{
    QA_ASSERT_THROWS(Plan(paper(algorithms::core(), 1)), input_error, "network.nodes");
    QA_ASSERT_THROWS(Plan(paper(algorithms::adv(), 4, 0)), input_error,
                     "network.channels");
    ProtocolSettings settings;
    settings.a = std::nan("");
    QA_ASSERT_THROWS(Plan{settings}, input_error, "protocol.a");
    settings.a = 1e300;
    QA_ASSERT_THROWS(Plan{settings}, input_error, "overflow the slot counter");
    settings.a = {};
    settings.alpha = 0.3;
    QA_ASSERT_THROWS(Plan{settings}, input_error, "protocol.alpha");
}
