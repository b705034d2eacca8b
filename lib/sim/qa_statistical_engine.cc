// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <map>

using namespace gr::epicast;

namespace
{

using Means = std::map<std::string, double>;

Means means_of(const Experiment& experiment, std::uint64_t trials)
{
    Means means;
    run_trials(experiment, {11, 0, trials, 1},
               [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                   const auto add = [&](const char* name, std::uint64_t value) {
                       means[name] +=
                           static_cast<double>(value) / static_cast<double>(trials);
                   };
                   Slot last_informed = 0;
                   for (const NodeResult& node : run.nodes) {
                       last_informed =
                           std::max(last_informed, node.informed_at.value_or(0));
                       add("cost", node.cost());
                       add("sends", node.sends);
                       add("silence", node.silence);
                       add("messages", node.messages);
                       add("noise", node.noise);
                       add("helper_at", node.helper_at.value_or(0));
                       add("halted_at", node.halted_at.value_or(0));
                   }
                   add("slots", run.slots);
                   add("jammer_cost", run.jammer_cost);
                   add("last_informed", last_informed);
                   add("success", run.outcome == Outcome::success);
               });
    return means;
}

/// Compares every mean but those named in `skipped`.
void expect_agreement(const ProtocolSettings& settings,
                      const JammerSettings& jammer,
                      std::uint64_t exact_trials,
                      const std::string& skipped = "")
{
    const Plan plan(settings);
    Means statistical = means_of({plan, jammer, Engine::statistical},
                                 std::max<std::uint64_t>(exact_trials, 1000));
    for (const auto& [name, exact] :
         means_of({plan, jammer, Engine::exact}, exact_trials)) {
        if (skipped.find(name) == std::string::npos)
            CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(plan.variant() + " " + name, exact,
                                                 statistical[name], 0.05 * exact);
    }
}

ProtocolSettings small(const Algorithm* algorithm,
                       NodeId nodes,
                       std::optional<Channel> channels = {},
                       Slot lookahead = 0)
{
    ProtocolSettings settings{nodes, channels, algorithm};
    settings.a = algorithm == algorithms::core() ? 128 : 4;
    settings.b = 20;
    settings.lookahead = lookahead;
    return settings;
}

} // namespace

QA_TEST(confirmed_agrees_with_the_exact_engine)
{
    expect_agreement(small(algorithms::confirmed(), 16), {}, 400);
    expect_agreement(small(algorithms::confirmed(), 2), {&strategies::uniform, 3000},
                     400);
    expect_agreement(small(algorithms::confirmed(), 12, 2, 8),
                     {&strategies::uniform, 20'000}, 200);
    expect_agreement(small(algorithms::confirmed(), 8),
                     {&strategies::random, 40'000, 0.6}, 400);
}

QA_TEST(core_agrees_with_the_exact_engine)
{
    expect_agreement(small(algorithms::core(), 16), {}, 1000);
    expect_agreement(small(algorithms::core(), 8), {&strategies::uniform, 50'000}, 200);
    expect_agreement(small(algorithms::core(), 8), {&strategies::keep_awake, 20'000},
                     300);
    expect_agreement(small(algorithms::core(), 16, 3, 20),
                     {&strategies::uniform, 9000, 0.6}, 600);
}

QA_TEST(multicast_agrees_with_the_exact_engine)
{
    expect_agreement(small(algorithms::multicast(), 2), {}, 8000, "noise");
    expect_agreement(small(algorithms::multicast(), 16), {&strategies::uniform, 30'000},
                     200);
    expect_agreement(small(algorithms::multicast(), 16, 3, 20), {}, 1000);
    expect_agreement(small(algorithms::multicast(), 6), {&strategies::random, 5000, 0.7},
                     1500);
    expect_agreement(small(algorithms::multicast(), 6),
                     {&strategies::pulse, 5000, 1, 0.7, 300}, 1000);
    expect_agreement(small(algorithms::multicast(), 8), {&strategies::threshold, 10'000},
                     1500);
}

QA_TEST(adv_agrees_with_the_exact_engine)
{
    expect_agreement(small(algorithms::adv(), 8), {}, 2000);
    expect_agreement(small(algorithms::adv(), 6, 2, 3), {&strategies::uniform, 5000},
                     400);
    expect_agreement(small(algorithms::adv(), 4, 8), {&strategies::good_phase, 20'000},
                     400, "last_informed");
}

QA_TEST(flood_agrees_with_the_exact_engine)
{
    expect_agreement(small(algorithms::flood(), 64), {}, 1000);
    expect_agreement(small(algorithms::flood(), 64, {}, 5),
                     {&strategies::uniform, 100'000, 0.75}, 500);
}

QA_TEST(the_spread_begins_in_the_slot_where_the_budget_ends)
{
    const RunResult run = run_trial({Plan({2, {}, algorithms::flood()}),
                                     {&strategies::uniform, 1'000'000'000'000'000},
                                     Engine::statistical},
                                    1);
    CPPUNIT_ASSERT_EQUAL(Slot{1'000'000'000'000'001}, run.slots);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{1'000'000'000'000'000}, run.nodes[1].noise);
}

// Core stays awake while all is jammed, listening in a quarter of the slots.
QA_TEST(billions_of_cores_iterations_take_no_longer_than_a_few)
{
    constexpr std::uint64_t budget = 1'000'000'000'000'000;
    for (const Strategy* strategy : {&strategies::uniform, &strategies::keep_awake}) {
        const RunResult run = run_trial(
            {Plan({16, {}, algorithms::core()}), {strategy, budget}, Engine::statistical},
            1);
        CPPUNIT_ASSERT(run.outcome == Outcome::success && run.jammer_cost == budget);
        if (strategy == &strategies::uniform) {
            CPPUNIT_ASSERT(run.slots + 2048 >= budget / 8 &&
                           run.slots <= budget / 8 + 4096);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(budget / 32.0,
                                         static_cast<double>(run.nodes[5].cost()), 1e8);
        }
    }
}

// Its helpers arise in phase 3 once 0.9 of the listens are silent, and wait 9 epochs.
QA_TEST(the_papers_adv_takes_billions_of_slots_at_16_nodes_and_never_halts_at_6)
{
    ProtocolSettings settings{16, {}, algorithms::adv(), Profile::paper};
    const RunResult run = run_trial({Plan(settings), {}, Engine::statistical}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.9e9, static_cast<double>(run.slots), 0.05e9);
    settings.nodes = 6;
    CPPUNIT_ASSERT(run_trial({Plan(settings), {}, Engine::statistical}, 1).outcome ==
                   Outcome::slot_limit);
}

QA_TEST(max_slots_cuts_a_step_short)
{
    for (const Algorithm* algorithm :
         {algorithms::core(), algorithms::multicast(), algorithms::adv()}) {
        ProtocolSettings settings{16, 3, algorithm};
        settings.max_slots = 1001;
        const RunResult run = run_trial({Plan(settings), {}, Engine::statistical}, 1);
        CPPUNIT_ASSERT(run.outcome == Outcome::slot_limit && run.slots == 1001);
        expect_agreement(settings, {}, 4000, "last_informed");
    }
}

QA_TEST(the_estimate_is_near_the_mean)
{
    for (const Algorithm* algorithm : {algorithms::core(), algorithms::multicast(),
                                       algorithms::adv(), algorithms::flood()}) {
        for (const std::uint64_t budget : {0, 10'000'000}) {
            const Experiment experiment{Plan({16, 8, algorithm}),
                                        {&strategies::uniform, budget},
                                        Engine::statistical};
            const double mean = means_of(experiment, 100)["slots"];
            CPPUNIT_ASSERT_DOUBLES_EQUAL(
                mean,
                static_cast<double>(
                    estimate(experiment.plan, experiment.jammer).value().slots),
                0.35 * mean);
        }
    }
}

QA_TEST(it_has_no_events_to_trace)
{
    QA_ASSERT_THROWS(
        run_trial({Plan({}), {}, Engine::statistical}, 1, {[](const Event&) {}}),
        input_error, "exact engine");
}
