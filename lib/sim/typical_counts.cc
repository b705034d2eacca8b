// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/typical_counts.h"

#include <algorithm>

namespace gr::epicast
{

void TypicalCounts::add(const ExpectedCounts& informed, const ExpectedCounts& uninformed)
{
    d_informed = d_informed + informed;
    d_uninformed = d_uninformed + uninformed;
    d_latest_messages = uninformed.messages;
}

void TypicalCounts::inform(NodeId node, Slot relays_from, bool counted)
{
    d_builder.node(node).messages =
        counted ? std::max<std::uint64_t>(1, d_sampler.count(d_latest_messages)) : 1;
    d_pending_relays.push_back({node, relays_from, d_uninformed.messages});
}

void TypicalCounts::start_relays(Slot slot)
{
    for (; !d_pending_relays.empty() && d_pending_relays.front().relays_from <= slot;
         d_pending_relays.pop_front()) {
        const PendingRelay& relay = d_pending_relays.front();
        draw_uninformed(relay.node, d_uninformed.messages - relay.earlier_messages);
        d_when_relaying[relay.node] = d_informed;
    }
}

void TypicalCounts::finish(NodeId node)
{
    if (d_builder.node(node).informed_at)
        draw(node, d_informed - d_when_relaying[node]);
    else
        draw_uninformed(node, {});
}

void TypicalCounts::draw_uninformed(NodeId node, const BinomialCount& messages)
{
    ExpectedCounts expected = d_uninformed;
    expected.messages = messages;
    draw(node, expected);
}

void TypicalCounts::draw(NodeId node, const ExpectedCounts& expected)
{
    NodeResult& result = d_builder.node(node);
    result.sends += d_sampler.count(expected.sends);
    result.silence += d_sampler.count(expected.silence);
    result.messages += d_sampler.count(expected.messages);
    result.beacons += d_sampler.count(expected.beacons);
    result.noise += d_sampler.count(expected.noise);
}

} // namespace gr::epicast
