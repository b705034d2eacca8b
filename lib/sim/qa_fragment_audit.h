// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/confirmed.h"
#include "sim/trials.h"

namespace gr::epicast
{

// What the tests and the benchmark of long messages share.

inline Plan plan_of_fragments(NodeId nodes,
                              unsigned fragments,
                              double epsilon = default_failure_probability,
                              Slot lookahead = 0)
{
    ProtocolSettings settings{nodes, {}, algorithms::confirmed()};
    settings.failure_probability = epsilon;
    settings.lookahead = lookahead;
    settings.max_fragments = settings.broadcast.fragments = fragments;
    return Plan(settings);
}

inline Slot first_iteration_end(const Plan& plan)
{
    std::uint64_t index = 0;
    while (plan.step(index + 1).i == 1)
        ++index;
    return plan.step(index).end;
}

inline std::vector<JammerSettings> jammers_against_fragments()
{
    return {{},
            {&strategies::random, 3000, 0.7},
            {&strategies::bursts, 3000},
            {&strategies::reactive, 2000, 0.8},
            {&strategies::late_spread, 3000},
            {&strategies::split, 3000}};
}

struct FragmentFaults {
    /// Some node had counted `low` messages while another was uninformed.
    std::uint64_t false_evidence = 0;
    std::uint64_t early_halts = 0;
};

/// From the events alone. It counts every frame of an informed sender, which is more than
/// a node does.
/// A `divisor` weakens `low`, to show that the fault can be seen.
inline FragmentFaults fragment_faults(const Plan& plan,
                                      const JammerSettings& jammer,
                                      std::uint64_t runs,
                                      std::uint64_t divisor = 1)
{
    const std::uint64_t low =
        evidence_counts(plan.settings(), plan.settings().broadcast.fragments).low /
        divisor;
    FragmentFaults faults;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        std::vector<std::uint64_t> heard(plan.nodes());
        Slot first_evidence = never, last_informed = 0;
        const RunResult run =
            run_trial({plan, jammer}, seed, {[&](const Event& event) {
                          if (event.kind == Event::Kind::informed)
                              last_informed = event.slot;
                          if (event.is_listen() && event.heard == Heard::message &&
                              ++heard[event.node] == low)
                              first_evidence = std::min(first_evidence, event.slot);
                      }});
        faults.false_evidence += first_evidence < last_informed ? 1 : 0;
        faults.early_halts += invariants_of(run).helpers_before_first_halt ? 0 : 1;
    }
    return faults;
}

} // namespace gr::epicast
