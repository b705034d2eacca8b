// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"
#include "sim/trials.h"

#include <gnuradio/epicast/errors.h>

#include <sstream>

namespace gr::epicast
{
namespace
{

// Each is about half an hour of one core.
constexpr double max_exact_actions = 2e11;
constexpr double max_reference_work = 1e11;
constexpr double max_distinct_steps = 1e9;

constexpr NodeId max_exact_nodes = NodeId{1} << 18U;

std::string roughly(double value)
{
    std::ostringstream text;
    text.precision(2);
    text << value;
    return text.str();
}

} // namespace

void check_feasible(const Experiment& experiment)
{
    const Plan& plan = experiment.plan;
    const bool exact = experiment.engine != Engine::statistical;
    const std::string engine = engine_names.of(experiment.engine);
    if (exact && plan.nodes() > max_exact_nodes)
        throw input_error("network.nodes: the " + engine + " engine takes at most " +
                          std::to_string(max_exact_nodes) +
                          " nodes; use --engine statistical");

    const bool is_long = plan.settings().broadcast.fragments > 1;
    if (is_long && !exact)
        throw input_error("the statistical engine has no model of a message in "
                          "fragments; use --engine exact");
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
    if ((experiment.engine == Engine::reference || is_long) && work > max_reference_work)
        throw input_error(
            "the reference engine cannot finish this run: it has about " + roughly(work) +
            " node-slots and jammed cells, and the limit is " +
            roughly(max_reference_work) +
            (is_long ? "; lower jammer.budget, or send a message that fits a frame"
                     : "; use --engine exact, which gives the same result"));
    if (expected.step_groups > max_distinct_steps)
        throw input_error("the run has about " + roughly(expected.step_groups) +
                          " steps that are jammed differently, and the limit is " +
                          roughly(max_distinct_steps) +
                          "; lower jammer.budget or jammer.period, or set "
                          "protocol.max_slots (--max-slots)");
}

} // namespace gr::epicast
