// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "protocol/event.h"
#include "sim/result.h"

namespace gr::epicast
{

/// Builds a run's result from its events, and knows when the run is over: when all have
/// halted, when a flood has informed all, when the nodes that remain can never halt, or
/// at the plan's limit.
class Ledger
{
public:
    /// Follows the whole network, or the one node `only`. That node is then the sole
    /// entry of the result, and its flood lasts to the limit, as it cannot see the rest.
    Ledger(const Plan& plan,
           std::shared_ptr<const Schedule> schedule,
           std::optional<NodeId> only = std::nullopt);

    /// Takes events in slot order, and ignores those from end() on.
    void record(const Event& event);

    /// The slots the run lasts, as far as is known: the plan's limit until an event ends
    /// it sooner. The run is over once every event before this slot is recorded.
    Slot end() const { return d_end; }

    /// The result once `elapsed` slots are recorded: `interrupted` if short of end().
    RunResult result(Slot elapsed) const&;
    RunResult result(Slot elapsed) &&;

    /// For an engine that adds up sends and listens itself.
    NodeResult& node(NodeId id) { return d_result.nodes.at(d_only ? id - *d_only : id); }

private:
    bool complete() const;
    bool stranded() const;
    Outcome outcome(Slot elapsed) const;

    Algorithm d_algorithm;
    std::shared_ptr<const Schedule> d_schedule;
    std::optional<NodeId> d_only;
    RunResult d_result;
    Slot d_limit;
    Slot d_end;
    std::size_t d_informed = 0;
    std::size_t d_helpers = 0;
    std::size_t d_halted = 0;
    bool d_uninformed_halt = false;
};

} // namespace gr::epicast
