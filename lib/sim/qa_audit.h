// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/trials.h"

#include <map>

namespace gr::epicast
{

/// Runs that do not succeed, or that break an invariant.
inline std::uint64_t count_faults(const Experiment& experiment, const Trials& trials)
{
    std::uint64_t faults = 0;
    run_trials(experiment, trials,
               [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                   const Invariants held = invariants_of(run);
                   faults += run.outcome != Outcome::success ||
                             !held.informed_before_first_helper ||
                             !held.helpers_before_first_halt;
               });
    return faults;
}

/// What the events of one run of `confirmed` show. It serves the tests and the
/// benchmarks.
struct Audit {
    bool early_halt = false;     ///< a node halted while another lacked the message
    bool false_evidence = false; ///< a node heard `low` messages while another lacked it
    // In the steps at whose end a lone node stayed awake.
    std::uint64_t lone_node_cost = 0;
    std::uint64_t lone_jammer_cost = 0;
};

/// Unless `to_the_end`, it stops once all are informed, as no fault can follow.
inline Audit audit(const Experiment& experiment, std::uint64_t seed, bool to_the_end)
{
    const Plan& plan = experiment.plan;
    const std::uint64_t low = plan.step(0).thresholds.low;
    Audit found;
    std::atomic<bool> stop = false;
    std::vector<std::uint64_t> messages(plan.nodes());
    NodeId uninformed = plan.nodes() - 1, awake = plan.nodes();
    Slot evidence_at = never, last_informed = 0, first_halt = never, alone_from = never;
    std::map<std::uint64_t, std::pair<std::uint64_t, std::uint64_t>>
        lone_costs; // by step
    const auto note = [&](const Event& event) {
        if (event.slot >= alone_from &&
            (event.is_action() || event.kind == Event::Kind::jam)) {
            auto& [node, jammer] = lone_costs[plan.step_at(event.slot).index];
            ++(event.is_action() ? node : jammer);
        }
        if (event.is_listen() && event.heard == Heard::message &&
            ++messages[event.node] == low)
            evidence_at = std::min(evidence_at, event.slot);
        if (event.kind == Event::Kind::informed) {
            last_informed = event.slot;
            stop = --uninformed == 0 && !to_the_end;
        } else if (event.kind == Event::Kind::halted) {
            first_halt = std::min(first_halt, event.slot);
            if (--awake == 1)
                alone_from = event.slot + 1;
            else if (awake == 0)
                lone_costs.erase(plan.step_at(event.slot).index);
        }
    };
    run_trial(experiment, seed, {note, &stop});
    const Slot all_informed = uninformed == 0 ? last_informed : never;
    found.early_halt = first_halt < all_informed;
    found.false_evidence = evidence_at < all_informed;
    for (const auto& [step, costs] : lone_costs) {
        found.lone_node_cost += costs.first;
        found.lone_jammer_cost += costs.second;
    }
    return found;
}

} // namespace gr::epicast
