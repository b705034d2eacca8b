// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/result_builder.h"
#include "sim/sampler.h"

#include <deque>

namespace gr::epicast
{

/// Running expected counts of one typical uninformed node and one informed. A real node's
/// counts are drawn from them twice: when it starts to relay, and when it halts or the
/// run ends.
class TypicalCounts
{
public:
    TypicalCounts(NodeId nodes, ResultBuilder& builder, Sampler& sampler)
        : d_builder(builder), d_sampler(sampler), d_when_relaying(nodes)
    {
    }

    void add(const ExpectedCounts& informed, const ExpectedCounts& uninformed);

    /// The node has heard the message, and goes on as before until slot `relays_from`.
    /// If `counted`, it did so in a step two, whose messages were the last to be added.
    void inform(NodeId node, Slot relays_from, bool counted);

    /// Draws for the nodes that relay from `slot` or earlier.
    void start_relays(Slot slot);

    /// Draws the rest of a node's counts.
    void finish(NodeId node);

private:
    struct PendingRelay {
        NodeId node;
        Slot relays_from;
        BinomialCount earlier_messages;
    };

    void draw(NodeId node, const ExpectedCounts& expected);
    void draw_uninformed(NodeId node, const BinomialCount& messages);

    ResultBuilder& d_builder;
    Sampler& d_sampler;
    ExpectedCounts d_informed;
    ExpectedCounts d_uninformed;
    BinomialCount d_latest_messages;
    std::vector<ExpectedCounts> d_when_relaying; ///< d_informed at that time, by node
    std::deque<PendingRelay> d_pending_relays;
};

} // namespace gr::epicast
