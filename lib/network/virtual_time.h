// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/sequencer.h"

#include <deque>
#include <optional>
#include <vector>

namespace gr::epicast
{

/// The clock of a loopback network. A slot may be played once every node has planned
/// it and its bursts have arrived, so thread order never changes a run.
class VirtualTime
{
public:
    explicit VirtualTime(NodeId nodes);

    void declare(const TimeAdvance& advance);
    void burst_arrived(NodeId node);

    /// A node whose declared bursts are still on their way.
    std::optional<NodeId> awaited_sender() const;

    /// The first of the nodes that have planned least.
    NodeId slowest_node() const;

    bool has_finished(NodeId node) const { return d_members[node].until == never; }

    /// Every slot before this one is settled.
    Slot horizon() const;

    /// The first slot still to be played in which someone listens, or `never`.
    Slot next_listen() const;

    /// Who listens in `slot`, which must be no later than next_listen().
    std::vector<NodeId> take_listeners(Slot slot);

    /// Who waits for the time to reach horizon().
    std::vector<NodeId> take_waiting_nodes();
    bool has_waiting_nodes() const;

private:
    struct Member {
        Slot until = 0;
        std::uint64_t bursts_declared = 0;
        std::uint64_t bursts_arrived = 0;
        std::deque<Slot> listens;
        bool wake = false;
    };

    std::vector<Member> d_members;
};

} // namespace gr::epicast
