// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"

#include "base/arithmetic.h"
#include "protocol/algorithm.h"
#include "sim/step_group.h"
#include "sim/trials.h"

#include <gnuradio/epicast/errors.h>

#include <sstream>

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
        tests.messages = tests.messages_since_beacon =
            static_cast<std::uint64_t>(group.expected.messages.mean);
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

// Each is about half an hour of one core.
constexpr double max_exact_actions = 2e11;
constexpr double max_reference_work = 1e11;
constexpr double max_distinct_steps = 1e9;

constexpr NodeId max_exact_nodes = NodeId{1} << 18U;

/// About how long a jammer who watches can make a run.
double slots_against_watcher(const Plan& plan, JammerSettings jammer)
{
    if (jammer.strategy != &strategies::reactive || !plan.traits().confirms) {
        // A reactive jammer ends the other algorithms early, unless they wait for
        // helpers.
        const bool prolongs = jammer.strategy != &strategies::reactive ||
                              plan.traits().has_helpers || !plan.traits().halts;
        jammer = {prolongs ? &strategies::uniform : &strategies::none, jammer.budget};
        const auto typical = estimate(plan, jammer);
        return typical ? static_cast<double>(typical->slots) : 0;
    }
    Step step = plan.step(0);
    for (double left = static_cast<double>(jammer.budget.value_or(0));
         (left -= plan.nodes() * step.rp()) > 0 && step.end < plan.limit();)
        step = plan.step(step.index + 1);
    return static_cast<double>(std::min(step.end, plan.limit()) - plan.first_slot());
}

std::string roughly(double value)
{
    std::ostringstream text;
    text.precision(2);
    text << value;
    return text.str();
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

void check_feasible(const Experiment& experiment)
{
    const Plan& plan = experiment.plan;
    const bool exact = experiment.engine != Engine::statistical;
    const std::string engine = engine_names.of(experiment.engine);
    if (exact && plan.nodes() > max_exact_nodes)
        throw input_error("network.nodes: the " + engine + " engine takes at most " +
                          std::to_string(max_exact_nodes) +
                          " nodes; use --engine statistical");

    const std::optional<Estimate> typical = estimate(plan, experiment.jammer);
    if (!typical && !exact)
        throw input_error(plan.traits().has_fast_engines
                              ? "the statistical engine draws a whole step at once, so "
                                "it cannot model a jammer who watches the nodes and "
                                "answers slot by slot; use --engine exact"
                              : "the statistical engine has no model of this algorithm; "
                                "use --engine exact");
    if (!typical) {
        const double work = slots_against_watcher(plan, experiment.jammer) *
                            (plan.nodes() + plan.step(0).channels);
        if (work > max_reference_work)
            throw input_error(
                "a jammer who watches needs the reference engine, which cannot finish "
                "this run: it may have " +
                roughly(work) + " node-slots and cells, and the limit is " +
                roughly(max_reference_work) +
                "; lower jammer.budget, or set protocol.max_slots (--max-slots)");
        return;
    }
    const Estimate& expected = *typical;
    if (!expected.ends && plan.limit() == plan.horizon()) {
        if (plan.can_halt() && plan.traits().has_helpers &&
            plan.horizon() < max_plan_slots / 4)
            throw input_error("the run would need more steps than a plan can hold: raise "
                              "protocol.alpha, or set protocol.max_slots (--max-slots)");
        if (plan.can_halt())
            throw input_error(
                "the run would overflow the slot counter (2^62 slots): lower "
                "jammer.budget, or set protocol.max_slots (--max-slots)");
        if (exact)
            throw input_error(plan.warnings().front() +
                              ". To run it even so, set protocol.max_slots (--max-slots) "
                              "or use --engine statistical");
    }

    const double actions = expected.node_cost * plan.nodes();
    if (exact && actions > max_exact_actions)
        throw input_error(
            "the " + engine + " engine cannot finish this run: it has about " +
            roughly(actions) + " sends and listens, and the limit is " +
            roughly(max_exact_actions) +
            "; use --engine statistical, or set protocol.max_slots (--max-slots)");
    const double work = static_cast<double>(expected.slots) * plan.nodes() +
                        static_cast<double>(expected.jammer_cost);
    if (experiment.engine == Engine::reference && work > max_reference_work)
        throw input_error("the reference engine cannot finish this run: it has about " +
                          roughly(work) +
                          " node-slots and jammed cells, and the limit is " +
                          roughly(max_reference_work) +
                          "; use --engine exact, which gives the same result");
    if (expected.step_groups > max_distinct_steps)
        throw input_error("the run has about " + roughly(expected.step_groups) +
                          " steps that are jammed differently, and the limit is " +
                          roughly(max_distinct_steps) +
                          "; lower jammer.budget or jammer.period, or set "
                          "protocol.max_slots (--max-slots)");
}

} // namespace gr::epicast
