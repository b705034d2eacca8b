// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/virtual_time.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <string>

namespace gr::epicast
{

VirtualTime::VirtualTime(NodeId nodes) : d_members(nodes) {}

void VirtualTime::declare(const TimeAdvance& advance)
{
    if (advance.node >= d_members.size())
        throw input_error("node " + std::to_string(advance.node) +
                          " is not in this network");
    Member& member = d_members[advance.node];
    member.until = advance.until;
    member.bursts_declared = advance.bursts;
    member.listens.insert(member.listens.end(), advance.listens.begin(),
                          advance.listens.end());
    member.wake = advance.wake;
}

void VirtualTime::burst_arrived(NodeId node) { ++d_members.at(node).bursts_arrived; }

std::optional<NodeId> VirtualTime::awaited_sender() const
{
    for (NodeId node = 0; node < d_members.size(); ++node)
        if (d_members[node].bursts_arrived < d_members[node].bursts_declared)
            return node;
    return std::nullopt;
}

NodeId VirtualTime::slowest_node() const
{
    return std::min_element(
               d_members.begin(), d_members.end(),
               [](const Member& a, const Member& b) { return a.until < b.until; }) -
           d_members.begin();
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

std::vector<NodeId> VirtualTime::take_waiting_nodes()
{
    const Slot now = horizon();
    std::vector<NodeId> waiting_nodes;
    for (NodeId node = 0; node < d_members.size(); ++node) {
        Member& member = d_members[node];
        if (member.wake && member.until == now) {
            member.wake = false;
            waiting_nodes.push_back(node);
        }
    }
    return waiting_nodes;
}

bool VirtualTime::has_waiting_nodes() const
{
    const Slot now = horizon();
    return std::any_of(d_members.begin(), d_members.end(), [&](const Member& member) {
        return member.wake && member.until == now;
    });
}

} // namespace gr::epicast
