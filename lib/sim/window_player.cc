// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/window_player.h"

#include <queue>
#include <tuple>

namespace gr::epicast
{

void WindowPlayer::play(const Window& window, const std::vector<NodeState*>& nodes)
{
    d_window = window;
    const bool audible = window.jamming != Window::Jamming::all;
    if (audible)
        d_air.reset(window.cells(), window.sends);
    d_listeners.clear();

    std::vector<std::pair<Slot, NodeState*>> waiting;
    for (NodeState* node : nodes) {
        if (node->next_slot() >= window.end)
            continue;
        if (audible && node->awaits_message())
            waiting.emplace_back(node->next_slot(), node);
        else
            play_ahead(*node);
    }
    play_in_order(std::move(waiting));
    for (const Listener& listener : d_listeners)
        answer(listener);
    flush_trace();
}

void WindowPlayer::play_in_order(std::vector<std::pair<Slot, NodeState*>> waiting)
{
    std::priority_queue turns(std::greater<>(), std::move(waiting));
    while (!turns.empty()) {
        NodeState& node = *turns.top().second;
        turns.pop();
        if (auto listen = node.take()) {
            listen->heard = heard_at(listen->slot, listen->channel);
            record(*listen);
            if (const auto informed = node.hear(listen->slot, listen->heard))
                record(*informed);
        }
        if (!node.awaits_message())
            play_ahead(node);
        else if (node.next_slot() < d_window.end)
            turns.emplace(node.next_slot(), &node);
    }
}

void WindowPlayer::play_ahead(NodeState& node)
{
    const Window window = d_window;
    Listener listener{&node, d_listeners.empty() ? 0 : d_listeners.back().to, 0};
    listener.to = listener.from;
    while (node.next_slot() < window.end) {
        // Each move goes on both lists and is kept on one, as a branch would be a coin
        // toss.
        if (d_listens.size() < listener.to + Dice::batch)
            d_listens.resize(2 * (listener.to + Dice::batch));
        Airwaves::CellId* listen = &d_listens[listener.to];
        std::uint64_t* send = d_sends.data();
        node.take_batch(window.end, [&](Slot slot, Channel channel, Move move) {
            const Airwaves::CellId cell = window.cell(slot, channel);
            *listen = cell;
            listen += move == Move::listen;
            *send = Airwaves::entry(cell, move);
            send += move == Move::send_message || move == Move::send_beacon;
        });
        listener.to = listen - d_listens.data();
        put_on_air(node.id(), send - d_sends.data());
    }
    d_listeners.push_back(listener);
}

void WindowPlayer::put_on_air(NodeId node, std::size_t sends)
{
    d_ledger.node(node).sends += sends;
    if (d_window.jamming != Window::Jamming::all)
        d_air.send(d_sends.data(), sends);
    for (std::size_t k = 0; d_sink && k < sends; ++k) {
        const auto [cell, move] = Airwaves::parts_of(d_sends[k]);
        d_trace.push_back(
            event_of(move, d_window.slot_of(cell), d_window.channel_of(cell), node)
                .value());
    }
}

void WindowPlayer::answer(const Listener& listener)
{
    Counts counts;
    if (d_sink || d_window.jamming == Window::Jamming::some) {
        for (std::size_t k = listener.from; k < listener.to; ++k) {
            const Slot slot = d_window.slot_of(d_listens[k]);
            const Channel channel = d_window.channel_of(d_listens[k]);
            const Heard heard = heard_at(slot, channel);
            ++counts[heard];
            if (d_sink)
                d_trace.push_back(
                    {slot, listener.node->id(), Event::Kind::listen, channel, heard});
        }
    } else if (d_window.jamming == Window::Jamming::all) {
        counts[Heard::noise] = listener.to - listener.from;
    } else {
        counts =
            d_air.count(d_listens.data() + listener.from, listener.to - listener.from);
    }
    listener.node->hear(counts);
    NodeResult& result = d_ledger.node(listener.node->id());
    for (const Heard heard :
         {Heard::silence, Heard::message, Heard::beacon, Heard::noise})
        result.count_of(heard) += counts[heard];
}

Heard WindowPlayer::heard_at(Slot slot, Channel channel) const
{
    const bool jammed =
        d_window.jamming == Window::Jamming::all ||
        (d_window.jamming == Window::Jamming::some && d_schedule.jammed(slot, channel));
    return jammed ? Heard::noise : d_air.at(d_window.cell(slot, channel));
}

void WindowPlayer::record(const Event& event)
{
    d_ledger.record(event);
    if (d_sink)
        d_trace.push_back(event);
}

void WindowPlayer::flush_trace()
{
    std::sort(d_trace.begin(), d_trace.end(), [](const Event& a, const Event& b) {
        return std::tie(a.slot, a.node, a.kind) < std::tie(b.slot, b.node, b.kind);
    });
    for (const Event& event : d_trace)
        d_sink(event);
    d_trace.clear();
}

} // namespace gr::epicast
