// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"

#include "base/arithmetic.h"
#include "protocol/algorithm.h"
#include "sim/step_group.h"

namespace gr::epicast
{
namespace
{

// Only Core, under a jammer that differs from step to step, has more groups than this.
constexpr unsigned max_step_groups = 100'000;

/// Follows the chance that every node has passed a test in some step so far.
class AllPassed
{
public:
    explicit AllPassed(double nodes) : d_nodes(nodes) {}

    bool likely_after(double chance)
    {
        d_failing *= 1 - chance;
        return std::pow(1 - d_failing, d_nodes) >= 0.5;
    }

private:
    double d_nodes;
    double d_failing = 1;
};

Estimate estimate_flood(const Plan& plan, const Schedule& schedule)
{
    const Step step = plan.step(0);
    const double n = plan.nodes();
    // The spread doubles at first; the last nodes then each wait for a lone sender.
    const double lone = expected_counts(step, 1, false, {n - 1, 0}, 0).messages.mean;
    const double rounds =
        n == 2 ? 1 : std::log2(n / 2) + std::log(n / 2) / -std::log1p(-lone);
    const Slot end = first_where(step.start, plan.limit(), [&](Slot slot) {
        return static_cast<double>(free_cells(schedule, step, step.start, slot)) >=
               rounds * static_cast<double>(step.round_slots * step.channels);
    });
    const Slot slots = end - step.start;
    return {end < plan.limit(), slots,
            static_cast<double>(slots) / static_cast<double>(step.round_slots)};
}

/// Follows the slowest of n nodes that are all informed from the start.
Estimate estimate_halting(const Plan& plan, const Schedule& schedule)
{
    const double n = plan.nodes();
    NodeStatus node{/*informed=*/true};
    AllPassed helping(n);
    AllPassed halting(n);
    const Slot first = plan.first_slot(), limit = plan.limit() - first;
    Estimate result;
    for (; !node.halted && result.slots < limit && result.step_groups < max_step_groups;
         ++result.step_groups) {
        const StepGroup group =
            step_group_from(plan, schedule, first + result.slots, {n - 1, 0});
        const Step& step = group.last;
        const TestProbabilities probabilities = group.probabilities;
        ThresholdTests tests;
        tests.good_phase = helping.likely_after(probabilities.good_phase);
        tests.quiet = step.kind == Step::Kind::iteration
                          ? halting.likely_after(probabilities.quiet)
                          : std::pow(probabilities.quiet, n) >= 0.5;
        if (step.end <= plan.limit())
            plan.algorithm().end_of_step_rule(node, tests, step, plan.settings());
        result.node_cost += group.expected.mean_cost();
        result.slots = std::min(step.end - first, limit);
    }
    result.ends = node.halted;
    if (!node.halted && result.slots < limit) {
        // Take it that what has held the nodes so far holds them while the budget lasts.
        const Slot end =
            std::clamp(schedule.end(), first + result.slots, plan.limit()) - first;
        const double scale = static_cast<double>(end) / static_cast<double>(result.slots);
        result = {end < limit, end, result.node_cost * scale, 0,
                  result.step_groups * scale};
    }
    return result;
}

} // namespace

std::optional<Estimate> estimate(const Plan& plan, const JammerSettings& jammer)
{
    const auto schedule =
        std::dynamic_pointer_cast<const Schedule>(make_jammer(jammer, plan, 0));
    if (!schedule || !plan.traits().has_fast_engines)
        return std::nullopt;
    Estimate result = plan.traits().halts ? estimate_halting(plan, *schedule)
                                          : estimate_flood(plan, *schedule);
    result.jammer_cost = schedule->spent_before(plan.first_slot() + result.slots);
    return result;
}

} // namespace gr::epicast
