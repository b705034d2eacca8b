// SPDX-License-Identifier: GPL-3.0-or-later
// A slice of what bench/engine measures in full.
#include "sim/qa_audit.h"
#include "testing/qa.h"

#include <cmath>

using namespace gr::epicast;

namespace
{

const Algorithm* const halting_algorithms[] = {
    algorithms::core(), algorithms::multicast(), algorithms::adv()};

std::uint64_t failures(const Experiment& experiment, std::uint64_t trials)
{
    return count_faults(experiment, {77, 0, trials, 1});
}

RunResult kept_awake(ProtocolSettings settings, std::uint64_t budget)
{
    settings.budget_bound = budget;
    return run_trial(
        {Plan(settings), {&strategies::keep_awake, budget}, Engine::statistical}, 1);
}

} // namespace

QA_TEST(sixteen_unjammed_nodes_halt_soon)
{
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
        CPPUNIT_ASSERT(run_trial({Plan({16}), {}}, seed).slots <= 8000);
        CPPUNIT_ASSERT(run_trial({Plan({16, {}, algorithms::adv()}), {}}, seed).slots <=
                       400'000);
    }
}

QA_TEST(every_variant_halts_for_every_size)
{
    for (const Algorithm* algorithm : halting_algorithms) {
        for (const std::optional<Channel> channels :
             {std::optional<Channel>{}, {1}, {3}, {8}}) {
            for (NodeId nodes = 2; nodes <= 128; ++nodes) {
                const Plan plan({nodes, channels, algorithm});
                CPPUNIT_ASSERT(plan.warnings().empty());
                CPPUNIT_ASSERT_EQUAL(
                    std::uint64_t{0},
                    failures({plan, {}, nodes <= 8 ? Engine::exact : Engine::statistical},
                             1));
            }
        }
    }
}

QA_TEST(no_node_halts_uninformed_near_the_threshold)
{
    for (const Algorithm* algorithm : halting_algorithms) {
        for (const NodeId nodes : {2, 3, 6, 16}) {
            const Plan plan({nodes, {}, algorithm});
            const std::uint64_t trials =
                (algorithm == algorithms::adv() ? 100 : 4000) / (nodes * nodes) + 2;
            const std::uint64_t budget = algorithm == algorithms::adv()
                                             ? 20'000
                                             : plan.step(0).rounds * plan.step(0).width;
            for (const JammerSettings& jammer :
                 {JammerSettings{&strategies::threshold, budget},
                  {&strategies::step_start, budget, 1, 0.6}})
                CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, failures({plan, jammer}, trials));
        }
    }
}

QA_TEST(the_same_jammer_does_break_short_steps)
{
    ProtocolSettings settings{2};
    settings.a = 1;
    CPPUNIT_ASSERT(failures({Plan(settings), {&strategies::threshold, 1000}}, 200) > 20);
}

// With two nodes, phase 1 gives 0.5 Rp² messages: on the edge of the wide window.
QA_TEST(quiet_neighbouring_phases_keep_a_lucky_helper_from_leaving_early)
{
    const JammerSettings jammer{&strategies::good_phase, 10'000'000};
    for (NodeId nodes = 2; nodes <= 20; ++nodes)
        CPPUNIT_ASSERT_EQUAL(
            std::uint64_t{0},
            failures({Plan({nodes, {}, algorithms::adv()}), jammer, Engine::statistical},
                     100));

    ProtocolSettings own_phase_only{2, {}, algorithms::adv()};
    own_phase_only.quiet_span = 0;
    CPPUNIT_ASSERT(failures({Plan(own_phase_only), jammer, Engine::statistical}, 3000) >
                   20);
}

QA_TEST(keep_awake_holds_every_node_until_her_budget_is_gone)
{
    for (const Algorithm* algorithm : halting_algorithms) {
        for (const NodeId nodes : {2, 6, 16, 100}) {
            const Plan plan({nodes, {}, algorithm});
            const JammerSettings jammer{&strategies::keep_awake, 1'000'000'000};
            const Slot end = make_schedule(jammer, plan, 1)->end();
            for (const NodeResult& node :
                 run_trial({plan, jammer, Engine::statistical}, 1).nodes)
                CPPUNIT_ASSERT(
                    node.halted_at >=
                    (algorithm == algorithms::adv() ? end : plan.step_at(end).start));
        }
    }
}

QA_TEST(time_and_cost_grow_as_the_theorems_say)
{
    const auto slope = [](std::uint64_t low, std::uint64_t high) {
        return std::log10(static_cast<double>(high) / static_cast<double>(low)) / 6;
    };
    for (const Algorithm* algorithm : halting_algorithms) {
        for (const std::optional<Channel> channels : {std::optional<Channel>{}, {4}}) {
            const RunResult low = kept_awake({32, channels, algorithm}, 1'000'000'000);
            const RunResult high =
                kept_awake({32, channels, algorithm}, 1'000'000'000'000'000);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, slope(low.slots, high.slots), 0.1);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(algorithm == algorithms::core() ? 1 : 0.5,
                                         slope(low.nodes[1].cost(), high.nodes[1].cost()),
                                         0.1);
        }
    }
    CPPUNIT_ASSERT_EQUAL(kept_awake({32, 1}, 1'000'000).slots,
                         8 * kept_awake({32, 8}, 1'000'000).slots);
}
