// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"
#include "protocol/plan.h"

#include <set>

namespace gr::epicast
{

/// Finds the nodes that the source of `confirmed` should have heard, and did not.
/// Counting messages cannot notice a node that is out of everyone's range.
///
/// Each silent listen is a chance of p/W that a given node missed. Those are added up
/// only for as long as no node can have halted.
class UnheardNodes
{
public:
    explicit UnheardNodes(Plan plan) : d_plan(std::move(plan)), d_step(d_plan.step(0)) {}

    /// Takes every event, in slot order.
    void note(const Event& event);
    void note_sender(NodeId listener, NodeId sender);

    /// Unset if some node would be among them by bad luck in more than 1% of runs.
    std::optional<std::vector<NodeId>> nodes() const;

private:
    Plan d_plan;
    Step d_step;
    std::uint64_t d_messages = 0;
    double d_log_chance = 0; ///< that a node in range has not been heard
    std::set<NodeId> d_heard;
};

} // namespace gr::epicast
