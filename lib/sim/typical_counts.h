// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/ledger.h"
#include "sim/sampler.h"

#include <deque>

namespace gr::epicast
{

/// Running tallies of one typical uninformed node and one informed. A real node's counts
/// are drawn from them twice: when it starts to relay, and when it halts or the run ends.
class TypicalCounts
{
public:
    TypicalCounts(NodeId nodes, Ledger& ledger, Sampler& sampler)
        : d_ledger(ledger), d_sampler(sampler), d_when_relaying(nodes)
    {
    }

    void add(const Tallies& informed, const Tallies& uninformed);

    /// The node has heard the message, and goes on as before until slot `relays_from`.
    /// If `counted`, it did so in a step two, whose messages were the last to be added.
    void inform(NodeId node, Slot relays_from, bool counted);

    /// Draws for the nodes that relay from `slot` or earlier.
    void start_relays(Slot slot);

    /// Draws the rest of a node's counts.
    void finish(NodeId node);

private:
    struct Lagging {
        NodeId node;
        Slot relays_from;
        Tally earlier_messages;
    };

    void draw(NodeId node, const Tallies& tallies);
    void draw_uninformed(NodeId node, const Tally& messages);

    Ledger& d_ledger;
    Sampler& d_sampler;
    Tallies d_informed;
    Tallies d_uninformed;
    Tally d_latest_messages;
    std::vector<Tallies> d_when_relaying; ///< d_informed at that time, by node
    std::deque<Lagging> d_lagging;
};

} // namespace gr::epicast
