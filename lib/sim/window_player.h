// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/node_state.h"
#include "sim/airwaves.h"
#include "sim/ledger.h"
#include "sim/trials.h"
#include "sim/window.h"

namespace gr::epicast
{

/// Plays every send and listen of a window. Only a node that awaits the message acts on
/// what it hears, so only such nodes are played in slot order. The others go one node at
/// a time, and their listens are answered once all sends of the window are known.
class WindowPlayer
{
public:
    WindowPlayer(const Schedule& schedule, Ledger& ledger, const EventSink& sink)
        : d_schedule(schedule), d_ledger(ledger), d_sink(sink)
    {
    }

    void play(const Window& window, const std::vector<NodeState*>& nodes);

private:
    /// One node's part of d_listens.
    struct Listener {
        NodeState* node;
        std::size_t from;
        std::size_t to;
    };

    void play_in_order(std::vector<std::pair<Slot, NodeState*>> waiting);
    void play_ahead(NodeState& node);
    void put_on_air(NodeId node, std::size_t sends);
    void answer(const Listener& listener);
    Heard heard_at(Slot slot, Channel channel) const;
    void record(const Event& event);
    void flush_trace();

    const Schedule& d_schedule;
    Ledger& d_ledger;
    const EventSink& d_sink;
    Window d_window;
    Airwaves d_air;
    std::vector<Listener> d_listeners;
    std::vector<Airwaves::CellId> d_listens;
    std::array<std::uint64_t, Dice::batch> d_sends{};
    std::vector<Event> d_trace;
};

} // namespace gr::epicast
