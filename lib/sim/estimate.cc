// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"

#include "base/arithmetic.h"
#include "protocol/algorithm.h"
#include "protocol/confirmed.h"
#include "sim/step_group.h"
#include "sim/trials.h"

#include <boost/math/special_functions/erf.hpp>
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

// Only Core, under a jammer that differs from step to step, has more groups than this.
constexpr unsigned max_step_groups = 100'000;

constexpr double typical = 0.5;

/// Follows the chance that every node has passed a test in some step so far.
class AllPassed
{
public:
    AllPassed(double nodes, double certainty) : d_nodes(nodes), d_certainty(certainty) {}

    bool likely_after(double chance)
    {
        d_failing *= 1 - chance;
        return std::pow(1 - d_failing, d_nodes) >= d_certainty;
    }

private:
    double d_nodes;
    double d_certainty;
    double d_failing = 1;
};

Estimate estimate_flood(const Plan& plan, const Schedule& schedule, double certainty)
{
    const Step step = plan.step(0);
    const double n = plan.nodes();
    // The spread doubles at first; the last nodes then each wait for a lone sender.
    const double lone = expected_counts(step, 1, false, {n - 1, 0}, 0).messages.mean;
    const double usual =
        n == 2 ? 1 : std::log2(n / 2) + std::log(n / 2) / -std::log1p(-lone);
    const double relays = static_cast<double>(plan.settings().lookahead) * std::log2(n);
    const double rounds =
        certainty == typical ? usual : 2 * usual - 3 * std::log1p(-certainty) + relays;
    const Slot end = first_where(step.start, plan.limit(), [&](Slot slot) {
        return static_cast<double>(free_cells(schedule, step, step.start, slot)) >=
               rounds * static_cast<double>(step.round_slots * step.channels);
    });
    const Slot slots = end - step.start;
    return {end < plan.limit(), slots,
            static_cast<double>(slots) / static_cast<double>(step.round_slots)};
}

/// The messages that the slowest node of `confirmed` counts, step by step.
class MessagesCounted
{
public:
    MessagesCounted(const Plan& plan, double certainty)
        : d_uncounted(
              frames_to_collect(plan.settings(), plan.settings().broadcast.fragments)),
          d_deviations(certainty == typical
                           ? 0
                           : M_SQRT2 * boost::math::erfc_inv(2 * (1 - certainty) /
                                                             std::min(plan.nodes(), 16U)))
    {
    }

    std::uint64_t add(const BinomialCount& heard)
    {
        d_heard = d_heard + heard;
        if (d_heard.mean <= d_uncounted)
            return 0;
        const double mean = d_heard.mean - d_uncounted;
        const double least =
            mean - d_deviations * std::sqrt(mean * (1 - d_heard.chance()));
        const std::uint64_t before = d_total;
        d_total = std::max(before, static_cast<std::uint64_t>(std::max(least, 0.0)));
        return d_total - before;
    }

private:
    double d_uncounted; ///< the frames that go to collecting fragments
    double d_deviations;
    BinomialCount d_heard;
    std::uint64_t d_total = 0;
};

/// Follows the slowest of n nodes that are all informed from the start.
Estimate estimate_halting(const Plan& plan, const Schedule& schedule, double certainty)
{
    const double n = plan.nodes();
    NodeStatus node{/*informed=*/true};
    node.fragments = plan.settings().broadcast.fragments;
    MessagesCounted messages(plan, certainty);
    AllPassed helping(n, certainty);
    AllPassed halting(n, certainty);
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
                          : std::pow(probabilities.quiet, n) >= certainty;
        tests.messages = tests.messages_since_beacon =
            messages.add(group.expected.messages);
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

/// `certainty` is the share of runs that are over by then.
std::optional<Estimate>
estimate_with(double certainty, const Plan& plan, const JammerSettings& jammer)
{
    const auto schedule =
        std::dynamic_pointer_cast<const Schedule>(make_jammer(jammer, plan, 0));
    if (!schedule || !plan.traits().has_fast_engines)
        return std::nullopt;
    Estimate result = plan.traits().halts ? estimate_halting(plan, *schedule, certainty)
                                          : estimate_flood(plan, *schedule, certainty);
    result.jammer_cost = schedule->spent_before(plan.first_slot() + result.slots);
    return result;
}

/// When Adv halts depends on the phase in which each node becomes a helper, which no one
/// typical node shows.
Slot longest_of_many(const Plan& plan, const JammerSettings& jammer)
{
    Slot longest = 0;
    for (std::uint64_t seed = 0; seed < std::clamp(20'000U / plan.nodes(), 1U, 500U);
         ++seed) {
        const RunResult run = run_trial({plan, jammer, Engine::statistical}, seed);
        longest = std::max(longest, run.outcome == Outcome::success ? run.slots : 0);
    }
    return longest;
}

} // namespace

std::optional<Estimate> estimate(const Plan& plan, const JammerSettings& jammer)
{
    return estimate_with(typical, plan, jammer);
}

std::optional<Slot> slots_to_allow(const Plan& plan, JammerSettings jammer)
{
    // Of a schedule that is drawn at random, only one draw is looked at.
    if (jammer.budget && (jammer.strategy == &strategies::random ||
                          jammer.strategy == &strategies::bursts))
        *jammer.budget += *jammer.budget / 4;
    if (const auto nearly_all = estimate_with(0.999, plan, jammer)) {
        if (!nearly_all->ends)
            return std::nullopt;
        return std::max(nearly_all->slots,
                        plan.traits().has_helpers ? longest_of_many(plan, jammer) : 0);
    }
    if (!plan.traits().has_fast_engines)
        return std::nullopt;

    // Whatever a jammer who watches has done, the nodes then need a free run.
    const auto free_run = slots_to_allow(plan, {});
    const double slots = slots_against_watcher(plan, jammer) +
                         static_cast<double>(free_run.value_or(never));
    if (slots >= static_cast<double>(plan.limit() - plan.first_slot()))
        return std::nullopt;
    const auto end = static_cast<Slot>(slots);
    return plan.traits().halts
               ? plan.step_at(plan.first_slot() + end - 1).end - plan.first_slot()
               : end;
}

double slots_against_watcher(const Plan& plan, JammerSettings jammer)
{
    if (jammer.strategy != &strategies::reactive || !plan.traits().confirms) {
        // A reactive jammer ends the other algorithms early, unless they wait for
        // helpers.
        const bool prolongs = jammer.strategy != &strategies::reactive ||
                              plan.traits().has_helpers || !plan.traits().halts;
        jammer = {prolongs ? &strategies::uniform : &strategies::none, jammer.budget};
        const auto run = estimate(plan, jammer);
        return run ? static_cast<double>(run->slots) : 0;
    }
    Step step = plan.step(0);
    for (double left = static_cast<double>(jammer.budget.value_or(0));
         (left -= plan.nodes() * step.rp()) > 0 && step.end < plan.limit();)
        step = plan.step(step.index + 1);
    return static_cast<double>(std::min(step.end, plan.limit()) - plan.first_slot());
}

} // namespace gr::epicast
