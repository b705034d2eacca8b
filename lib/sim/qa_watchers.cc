// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/qa_audit.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <set>

using namespace gr::epicast;

namespace
{

Plan plan_for(const Algorithm* algorithm,
              NodeId nodes,
              std::optional<double> epsilon = {})
{
    ProtocolSettings settings{nodes, {}, algorithm};
    settings.failure_probability = epsilon;
    return Plan(settings);
}

std::size_t halted_by(const RunResult& run, Slot slot)
{
    return std::count_if(run.nodes.begin(), run.nodes.end(), [&](const NodeResult& node) {
        return node.halted_at.value_or(never) <= slot;
    });
}

Slot first_relay_informed(const RunResult& run)
{
    Slot first = never;
    for (std::size_t id = 1; id < run.nodes.size(); ++id)
        first = std::min(first, run.nodes[id].informed_at.value_or(never));
    return first;
}

} // namespace

QA_TEST(unjammed_confirmed_ends_in_one_step_that_is_shorter_than_multicasts)
{
    for (NodeId nodes = 2; nodes <= 128; ++nodes) {
        const Plan plan = plan_for(algorithms::confirmed(), nodes);
        const RunResult run = run_trial({plan, {}}, nodes);
        CPPUNIT_ASSERT(run.outcome == Outcome::success && run.nodes[0].confirmed);
        CPPUNIT_ASSERT_LESSEQUAL(plan_for(algorithms::multicast(), nodes).step(0).end,
                                 run.slots);
        CPPUNIT_ASSERT_LESSEQUAL(Slot{nodes <= 16 ? 800U : 1000U}, run.slots);
    }
}

QA_TEST(a_reactive_jammer_beats_multicast_for_what_the_source_sends)
{
    const RunResult run = run_trial(
        {plan_for(algorithms::multicast(), 6), {&strategies::reactive, 100'000}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::uninformed_halt &&
                   first_relay_informed(run) == never);
    CPPUNIT_ASSERT_EQUAL(run.nodes[0].sends, run.jammer_cost);
}

QA_TEST(a_reactive_jammer_jams_her_share_of_the_busy_cells_and_no_other)
{
    std::set<Cell> busy, jammed;
    run_trial(
        {plan_for(algorithms::multicast(), 8), {&strategies::reactive, 1'000'000, 0.3}},
        1, {[&](const Event& event) {
            if (event.is_send() || event.kind == Event::Kind::jam)
                (event.is_send() ? busy : jammed).insert({event.slot, event.channel});
        }});
    CPPUNIT_ASSERT(std::includes(busy.begin(), busy.end(), jammed.begin(), jammed.end()));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.3, 1.0 * jammed.size() / busy.size(), 0.025);
}

QA_TEST(confirmed_outlasts_every_jammer_who_watches)
{
    for (const Strategy* strategy :
         {&strategies::reactive, &strategies::split, &strategies::late_spread}) {
        const RunResult run =
            run_trial({plan_for(algorithms::confirmed(), 6), {strategy, 10'000}}, 1);
        CPPUNIT_ASSERT(run.outcome == Outcome::success &&
                       invariants_of(run).helpers_before_first_halt);
        for (const NodeResult& node : run.nodes)
            CPPUNIT_ASSERT(node.confirmed);
    }
}

QA_TEST(with_a_weak_bound_errors_can_be_seen_and_stay_under_it)
{
    // At n = 3 and ε = 1/2, `low` is 4.
    constexpr int trials = 1500;
    const Experiment experiment{plan_for(algorithms::confirmed(), 3, 0.5),
                                {&strategies::reactive, 500, 0.9}};
    int early_halts = 0, false_evidence = 0;
    for (int seed = 0; seed < trials; ++seed) {
        const Audit found = audit(experiment, seed, false);
        early_halts += found.early_halt ? 1 : 0;
        false_evidence += found.false_evidence ? 1 : 0;
    }
    CPPUNIT_ASSERT(false_evidence > 0 && false_evidence < trials / 4);
    CPPUNIT_ASSERT_LESS(trials / 2, early_halts);
}

QA_TEST(no_jammer_keeps_a_lone_node_awake_for_under_half_of_what_it_pays)
{
    for (const NodeId nodes : {2, 3, 6, 16}) {
        const Plan plan = plan_for(algorithms::confirmed(), nodes);
        const std::uint64_t budget = 5 * plan.step(0).rounds * nodes;
        std::uint64_t lone_runs = 0;
        for (const JammerSettings& jammer :
             {JammerSettings{&strategies::split, budget, 0.0},
              {&strategies::split, budget, 1.0},
              {&strategies::threshold, budget},
              {&strategies::random, budget, 0.55},
              {&strategies::random, budget, 0.8}}) {
            for (std::uint64_t seed = 0; seed < 10; ++seed) {
                const Audit found = audit({plan, jammer}, seed, true);
                lone_runs += found.lone_node_cost > 0 ? 1 : 0;
                CPPUNIT_ASSERT_GREATEREQUAL(found.lone_node_cost,
                                            2 * found.lone_jammer_cost);
            }
        }
        CPPUNIT_ASSERT_GREATER(std::uint64_t{5}, lone_runs);
    }
}

QA_TEST(confirmeds_cost_grows_as_the_square_root_of_the_budget)
{
    const auto cost = [](std::uint64_t budget) {
        return static_cast<double>(run_trial({plan_for(algorithms::confirmed(), 16),
                                              {&strategies::keep_awake, budget},
                                              Engine::statistical},
                                             1)
                                       .nodes[0]
                                       .cost());
    };
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.5, std::log2(cost(1ULL << 44U) / cost(1ULL << 20U)) / 24, 0.02);
}

QA_TEST(late_spread_uses_up_the_noise_that_a_node_tolerates)
{
    // A node halts on under half noise, and a pair has no collisions.
    const Plan plan = plan_for(algorithms::multicast(), 2);
    JammerSettings jammer{&strategies::late_spread, 100'000};
    jammer.duty = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const NodeResult relay = run_trial({plan, jammer}, seed).nodes[1];
        CPPUNIT_ASSERT_EQUAL(plan.step(0).thresholds.max_noise, relay.noise);
        CPPUNIT_ASSERT(relay.halted_at == plan.step(0).end);
    }
}

QA_TEST(split_keeps_her_targets_awake_and_lets_the_others_halt)
{
    const Plan plan = plan_for(algorithms::multicast(), 8);
    for (const auto& [fraction, halting] :
         {std::pair(0.0, 7.0), {0.5, 4.0}, {1.0, 0.0}}) {
        double halted = 0;
        for (std::uint64_t seed = 0; seed < 10; ++seed)
            halted +=
                halted_by(run_trial({plan, {&strategies::split, 10'000, fraction}}, seed),
                          plan.step(0).end) /
                10.0;
        CPPUNIT_ASSERT_DOUBLES_EQUAL(halting, halted, 1.5);
    }
}

QA_TEST(near_helper_spends_in_step_two_alone_and_stops_every_helper)
{
    const Plan plan = plan_for(algorithms::adv(), 4);
    Slot last_jam = 0;
    const RunResult run = run_trial(
        {plan, {&strategies::near_helper, 20'000}}, 1, {[&](const Event& event) {
            if (event.kind == Event::Kind::jam) {
                last_jam = event.slot;
                CPPUNIT_ASSERT(plan.step_at(event.slot).kind == Step::Kind::adv_step2);
            }
        }});
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{20'000}, run.jammer_cost);
    for (const NodeResult& node : run.nodes)
        CPPUNIT_ASSERT_GREATER(last_jam, node.helper_at.value_or(0));
}

QA_TEST(what_an_engine_cannot_do_is_refused_with_the_reason)
{
    const Plan plan = plan_for(algorithms::confirmed(), 16);
    QA_ASSERT_THROWS(
        check_feasible({plan, {&strategies::split, 100}, Engine::statistical}),
        input_error, "slot by slot");
    QA_ASSERT_THROWS(check_feasible({plan, {&strategies::split, 1ULL << 50U}}),
                     input_error, "cannot finish");
    QA_ASSERT_THROWS(check_feasible({plan, {&strategies::reactive, 100'000'000}}),
                     input_error, "cannot finish");
    QA_ASSERT_THROWS(check_feasible({plan, {&strategies::near_helper, 100}}), input_error,
                     "adv");
}
