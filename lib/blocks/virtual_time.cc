// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/virtual_time.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <string>

namespace gr::epicast
{

VirtualTime::VirtualTime(NodeId nodes) : d_members(nodes) {}

void VirtualTime::declare(const Declaration& declaration)
{
    if (declaration.node >= d_members.size())
        throw input_error("node " + std::to_string(declaration.node) +
                          " is not in this network");
    Member& member = d_members[declaration.node];
    member.until = declaration.until;
    member.bursts_declared = declaration.bursts;
    member.listens.insert(member.listens.end(), declaration.listens.begin(),
                          declaration.listens.end());
    member.wake = declaration.wake;
}

void VirtualTime::burst_arrived(NodeId node) { ++d_members.at(node).bursts_arrived; }

std::optional<NodeId> VirtualTime::awaited_sender() const
{
    for (NodeId node = 0; node < d_members.size(); ++node)
        if (d_members[node].bursts_arrived < d_members[node].bursts_declared)
            return node;
    return std::nullopt;
}

std::optional<NodeId> VirtualTime::absentee() const
{
    for (NodeId node = 0; node < d_members.size(); ++node)
        if (d_members[node].until == 0)
            return node;
    return std::nullopt;
}

Slot VirtualTime::horizon() const
{
    Slot horizon = never;
    for (const Member& member : d_members)
        horizon = std::min(horizon, member.until);
    return horizon;
}

Slot VirtualTime::next_listen() const
{
    Slot first = never;
    for (const Member& member : d_members)
        if (!member.listens.empty())
            first = std::min(first, member.listens.front());
    return first;
}

std::vector<NodeId> VirtualTime::take_listeners(Slot slot)
{
    std::vector<NodeId> listeners;
    for (NodeId node = 0; node < d_members.size(); ++node) {
        auto& listens = d_members[node].listens;
        if (!listens.empty() && listens.front() == slot) {
            listens.pop_front();
            listeners.push_back(node);
        }
    }
    return listeners;
}

std::vector<NodeId> VirtualTime::take_sleepers()
{
    const Slot now = horizon();
    std::vector<NodeId> sleepers;
    for (NodeId node = 0; node < d_members.size(); ++node) {
        Member& member = d_members[node];
        if (member.wake && member.until == now) {
            member.wake = false;
            sleepers.push_back(node);
        }
    }
    return sleepers;
}

bool VirtualTime::has_sleepers() const
{
    const Slot now = horizon();
    return std::any_of(d_members.begin(), d_members.end(), [&](const Member& member) {
        return member.wake && member.until == now;
    });
}

} // namespace gr::epicast
