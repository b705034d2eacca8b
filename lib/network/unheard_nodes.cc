// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/unheard_nodes.h"

#include <cmath>

namespace gr::epicast
{

void UnheardNodes::note(const Event& event)
{
    if (!event.is_listen() || event.node != d_plan.source())
        return;
    if (event.slot >= d_step.end) {
        if (d_messages >= d_step.thresholds.low)
            return;
        d_step = d_plan.step_at(event.slot);
    }
    d_messages += event.heard == Heard::message ? 1 : 0;
    if (event.heard == Heard::silence)
        d_log_chance += std::log1p(-d_step.p / static_cast<double>(d_step.width));
}

void UnheardNodes::note_sender(NodeId listener, NodeId sender)
{
    if (listener == d_plan.source())
        d_heard.insert(sender);
}

std::optional<std::vector<NodeId>> UnheardNodes::nodes() const
{
    constexpr double max_chance = 0.01;
    std::vector<NodeId> unheard;
    for (NodeId node = 0; node < d_plan.nodes(); ++node)
        if (node != d_plan.source() && d_heard.count(node) == 0)
            unheard.push_back(node);
    if (!unheard.empty() && (d_plan.nodes() - 1) * std::exp(d_log_chance) > max_chance)
        return std::nullopt;
    return unheard;
}

} // namespace gr::epicast
