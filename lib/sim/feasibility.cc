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
constexpr double max_stretches = 1e9;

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
    const bool exact = experiment.engine == Engine::exact;
    if (exact && plan.nodes() > max_exact_nodes)
        throw input_error("network.nodes: the exact engine takes at most " +
                          std::to_string(max_exact_nodes) +
                          " nodes; use --engine statistical");

    const Estimate expected = estimate(plan, experiment.jammer);
    if (!expected.ends && plan.limit() == plan.horizon()) {
        if (plan.can_halt() && plan.algorithm() == Algorithm::adv &&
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
            "the exact engine cannot finish this run: it has about " + roughly(actions) +
            " sends and listens, and the limit is " + roughly(max_exact_actions) +
            "; use --engine statistical, or set protocol.max_slots (--max-slots)");
    if (expected.stretches > max_stretches)
        throw input_error("the run has about " + roughly(expected.stretches) +
                          " steps that are jammed differently, and the limit is " +
                          roughly(max_stretches) +
                          "; lower jammer.budget or jammer.period, or set "
                          "protocol.max_slots (--max-slots)");
}

} // namespace gr::epicast
