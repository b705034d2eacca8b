// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "sim/engines.h"
#include "sim/result_builder.h"

#include <map>

namespace gr::epicast
{

namespace
{

void play_slot(Slot slot,
               std::vector<NodeState>& nodes,
               Jammer& jammer,
               const EventSink& report)
{
    // Each node sends, listens or idles.
    std::vector<Event> actions;
    for (NodeState& node : nodes)
        if (node.next_slot() == slot)
            if (const auto action = node.take())
                actions.push_back(*action);

    // A channel carries a lone sender's frame. Two senders, or the jammer, make noise.
    std::map<Channel, Heard> carried;
    std::map<Channel, Fragment> fragments;
    std::vector<Channel> busy;
    for (const Event& send : actions) {
        if (send.is_listen())
            continue;
        const Heard frame =
            send.kind == Event::Kind::send_message ? Heard::message : Heard::beacon;
        if (send.fragment)
            fragments[send.channel] = {*send.fragment,
                                       nodes[send.node].status().fragments};
        if (carried.emplace(send.channel, frame).second)
            busy.push_back(send.channel);
        else
            carried[send.channel] = Heard::noise;
    }
    std::sort(busy.begin(), busy.end()); // so that the order tells her nothing
    for (const Channel channel : jammer.jam(slot, busy)) {
        carried[channel] = Heard::noise;
        report(Event::jam({slot, channel}));
    }

    // Each listener hears its channel.
    for (Event& action : actions) {
        if (action.is_listen() && carried.count(action.channel) != 0)
            action.heard = carried[action.channel];
        report(action);
        if (!action.is_listen())
            continue;
        NodeState& node = nodes[action.node];
        const auto fragment = fragments.find(action.channel);
        if (const auto informed = is_frame(action.heard) && fragment != fragments.end()
                                      ? node.hear(slot, action.heard, fragment->second)
                                      : node.hear(slot, action.heard))
            report(*informed);
    }

    // At the end of a step, each node applies its rule.
    for (NodeState& node : nodes)
        if (!node.finished() && node.step().end == slot + 1)
            for (const Event& change : node.end_step())
                report(change);
}

} // namespace

RunResult run_reference(const Plan& plan,
                        Jammer& jammer,
                        std::uint64_t seed,
                        const RunOptions& options)
{
    std::vector<NodeState> nodes;
    for (NodeId id = 0; id < plan.nodes(); ++id)
        nodes.emplace_back(plan, id, RandomStream(seed, id));

    ResultBuilder builder(plan);
    const EventSink report = [&](const Event& event) {
        builder.record(event);
        jammer.observe(event);
        if (options.sink)
            options.sink(event);
    };
    Slot slot = plan.first_slot();
    for (; slot < builder.end() && options.proceed_from(slot); ++slot)
        play_slot(slot, nodes, jammer, report);
    return std::move(builder).result(slot);
}

} // namespace gr::epicast
