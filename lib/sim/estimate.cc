// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"

#include "base/arithmetic.h"
#include "protocol/rules.h"
#include "sim/stretch.h"

namespace gr::epicast
{
namespace
{

// Only Core, under a jammer that differs from step to step, has more stretches than this.
constexpr unsigned max_stretches = 100'000;

/// Follows the chance that every node has passed a test in some step so far.
class Passage
{
public:
    explicit Passage(double nodes) : d_nodes(nodes) {}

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
    const double lone = expected_tallies(step, 1, false, {n - 1, 0}, 0).messages.mean;
    const double rounds =
        n == 2 ? 1 : std::log2(n / 2) + std::log(n / 2) / -std::log1p(-lone);
    const Slot slots = first_where(0, plan.limit(), [&](Slot slot) {
        return static_cast<double>(free_cells(schedule, step, 0, slot)) >=
               rounds * static_cast<double>(step.round_slots * step.channels);
    });
    return {slots < plan.limit(), slots,
            static_cast<double>(slots) / static_cast<double>(step.round_slots)};
}

/// Follows the slowest of n nodes that are all informed from the start.
Estimate estimate_halting(const Plan& plan, const Schedule& schedule)
{
    const double n = plan.nodes();
    Standing node{Status::informed};
    Passage helping(n);
    Passage halting(n);
    Estimate result;
    for (;
         !node.halted && result.slots < plan.limit() && result.stretches < max_stretches;
         ++result.stretches) {
        const Stretch stretch = stretch_from(plan, schedule, result.slots, {n - 1, 0});
        const Step& step = stretch.last;
        const Odds odds = stretch.odds;
        Verdict verdict;
        verdict.good_phase = helping.likely_after(odds.good_phase);
        verdict.quiet = step.kind == Step::Kind::iteration
                            ? halting.likely_after(odds.quiet)
                            : std::pow(odds.quiet, n) >= 0.5;
        if (step.end <= plan.limit())
            node = apply_rule(node, verdict, step, plan.constants());
        result.node_cost += stretch.tallies.mean_cost();
        result.slots = std::min(step.end, plan.limit());
    }
    result.ends = node.halted;
    if (!node.halted && result.slots < plan.limit()) {
        // Take it that what has held the nodes so far holds them while the budget lasts.
        const Slot end = std::clamp(schedule.end(), result.slots, plan.limit());
        const double scale = static_cast<double>(end) / static_cast<double>(result.slots);
        result = {end < plan.limit(), end, result.node_cost * scale, 0,
                  result.stretches * scale};
    }
    return result;
}

} // namespace

Estimate estimate(const Plan& plan, const JammerSettings& jammer)
{
    const auto schedule = make_schedule(jammer, plan, 0);
    Estimate result = plan.algorithm() == Algorithm::flood
                          ? estimate_flood(plan, *schedule)
                          : estimate_halting(plan, *schedule);
    result.jammer_cost = schedule->spent_before(result.slots);
    return result;
}

} // namespace gr::epicast
