// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"
#include "protocol/plan.h"
#include "sim/result.h"

namespace gr::epicast
{

/// Builds a run's result from its events, and knows when the run is over: when all have
/// halted, when a flood has informed all, when the nodes that remain can never halt, or
/// at the plan's limit.
class ResultBuilder
{
public:
    /// Follows the whole network, or the one node `only`. That node is then the sole
    /// entry of the result, and its flood lasts to the limit, as it cannot see the rest.
    explicit ResultBuilder(const Plan& plan, std::optional<NodeId> only = std::nullopt);

    /// Takes events in slot order, and ignores those from end() on.
    void record(const Event& event);

    /// The slot that ends the run, as far as is known: the plan's limit until an event
    /// ends it sooner. The run is over once every event before this slot is recorded.
    Slot end() const { return d_end; }

    /// The result of the slots before `now`: `interrupted` if that is short of end().
    RunResult result(Slot now) const&;
    RunResult result(Slot now) &&;

    // For an engine that adds up sends, listens and jammed cells itself.
    NodeResult& node(NodeId id) { return d_result.nodes.at(d_only ? id - *d_only : id); }
    void add_jamming(std::uint64_t cells) { d_result.jammer_cost += cells; }

private:
    bool complete() const;
    bool stranded() const;
    Outcome outcome(Slot now) const;

    Algorithm::Traits d_traits;
    std::optional<NodeId> d_only;
    RunResult d_result;
    Slot d_first;
    Slot d_limit;
    Slot d_end;
    std::size_t d_informed = 0;
    std::size_t d_helpers = 0;
    std::size_t d_halted = 0;
    bool d_uninformed_halt = false;
};

} // namespace gr::epicast
