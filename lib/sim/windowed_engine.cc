// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engines.h"
#include "sim/occupancy_map.h"
#include "sim/result_builder.h"
#include "sim/window.h"

#include <queue>
#include <tuple>

namespace gr::epicast
{

namespace
{

/// Appends a batch of the node's actions to two lists, and returns their new ends.
/// Branch-free, as the actions are unpredictable: each is written to both lists, and only
/// the right one advances. Inlined, the loop would run out of registers.
[[gnu::noinline]] std::pair<OccupancyMap::CellId*, std::uint64_t*> take_actions(
    NodeState& node, Window window, OccupancyMap::CellId* listen, std::uint64_t* send)
{
    node.take_batch(window.end, [&](Slot slot, Channel channel, Action action) {
        const OccupancyMap::CellId cell = window.cell(slot, channel);
        *listen = cell;
        listen += action == Action::listen;
        *send = OccupancyMap::entry(cell, action);
        send += action == Action::send_message || action == Action::send_beacon;
    });
    return {listen, send};
}

/// Plays every send and listen of a window. Only a node that awaits the message acts on
/// what it hears, so only such nodes are played in slot order. The others go one node at
/// a time, and their listens are answered once all sends of the window are known.
class WindowPlayer
{
public:
    WindowPlayer(const Schedule& schedule, ResultBuilder& builder, const EventSink& sink)
        : d_schedule(schedule), d_builder(builder), d_sink(sink)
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
    void play_with_beacons(const std::vector<NodeState*>& nodes);
    void play_ahead(NodeState& node);
    void hear(NodeState& node, Event listen);
    void add_sends(NodeId node, std::size_t sends);
    void answer(const Listener& listener);
    Heard heard_at(Slot slot, Channel channel) const;
    void record(const Event& event);
    void flush_trace();

    const Schedule& d_schedule;
    ResultBuilder& d_builder;
    const EventSink& d_sink;
    Window d_window;
    OccupancyMap d_occupancy;
    std::vector<Listener> d_listeners;
    std::vector<OccupancyMap::CellId> d_listens;
    std::array<std::uint64_t, ActionSampler::batch> d_sends{};
    std::vector<Event> d_trace;
};

void WindowPlayer::play(const Window& window, const std::vector<NodeState*>& nodes)
{
    d_window = window;
    const bool audible = window.jamming != Window::Jamming::all;
    if (audible)
        d_occupancy.reset(window.cells(), window.sends);
    d_listeners.clear();
    if (audible && window.needs_order)
        play_with_beacons(nodes);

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
    if (d_sink)
        flush_trace();
}

void WindowPlayer::play_in_order(std::vector<std::pair<Slot, NodeState*>> waiting)
{
    std::priority_queue turns(std::greater<>(), std::move(waiting));
    while (!turns.empty()) {
        NodeState& node = *turns.top().second;
        turns.pop();
        if (!turns.empty())
            turns.top().second->prefetch();
        if (const auto listen = node.take())
            hear(node, *listen);
        if (!node.awaits_message())
            play_ahead(node);
        else if (node.next_slot() < d_window.end)
            turns.emplace(node.next_slot(), &node);
    }
}

/// Plays all of the window, a slot's sends before its listens.
void WindowPlayer::play_with_beacons(const std::vector<NodeState*>& nodes)
{
    using Turn = std::pair<Slot, NodeState*>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
    for (NodeState* node : nodes)
        turns.emplace(node->next_slot(), node);
    std::vector<std::pair<NodeState*, Event>> listens;
    while (turns.top().first < d_window.end) {
        const Slot slot = turns.top().first;
        while (turns.top().first == slot) {
            NodeState* node = turns.top().second;
            turns.pop();
            const Event action = node->take().value();
            turns.emplace(node->next_slot(), node);
            if (action.is_listen()) {
                listens.emplace_back(node, action);
                continue;
            }
            d_sends[0] = OccupancyMap::entry(d_window.cell(slot, action.channel),
                                             action.kind == Event::Kind::send_message
                                                 ? Action::send_message
                                                 : Action::send_beacon);
            add_sends(node->id(), 1);
        }
        for (auto& [node, listen] : listens)
            hear(*node, listen);
        listens.clear();
    }
}

void WindowPlayer::hear(NodeState& node, Event listen)
{
    listen.heard = heard_at(listen.slot, listen.channel);
    record(listen);
    if (const auto informed = node.hear(listen.slot, listen.heard))
        record(*informed);
}

void WindowPlayer::play_ahead(NodeState& node)
{
    Listener listener{&node, d_listeners.empty() ? 0 : d_listeners.back().to, 0};
    listener.to = listener.from;
    while (node.next_slot() < d_window.end) {
        if (d_listens.size() < listener.to + ActionSampler::batch)
            d_listens.resize(listener.to + ActionSampler::batch);
        const auto [listens_end, sends_end] =
            take_actions(node, d_window, &d_listens[listener.to], d_sends.data());
        listener.to = listens_end - d_listens.data();
        add_sends(node.id(), sends_end - d_sends.data());
    }
    d_listeners.push_back(listener);
}

void WindowPlayer::add_sends(NodeId node, std::size_t sends)
{
    d_builder.node(node).sends += sends;
    if (d_window.jamming != Window::Jamming::all)
        d_occupancy.send(d_sends.data(), sends);
    for (std::size_t k = 0; d_sink && k < sends; ++k) {
        const auto [cell, action] = OccupancyMap::parts_of(d_sends[k]);
        d_trace.push_back(
            event_of(action, d_window.slot_of(cell), d_window.channel_of(cell), node)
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
        counts = d_occupancy.count(d_listens.data() + listener.from,
                                   listener.to - listener.from);
    }
    listener.node->hear(counts);
    NodeResult& result = d_builder.node(listener.node->id());
    for (const Heard heard :
         {Heard::silence, Heard::message, Heard::beacon, Heard::noise})
        result.count_of(heard) += counts[heard];
}

Heard WindowPlayer::heard_at(Slot slot, Channel channel) const
{
    const bool jammed =
        d_window.jamming == Window::Jamming::all ||
        (d_window.jamming == Window::Jamming::some && d_schedule.jammed(slot, channel));
    return jammed ? Heard::noise : d_occupancy.at(d_window.cell(slot, channel));
}

void WindowPlayer::record(const Event& event)
{
    d_builder.record(event);
    if (d_sink)
        d_trace.push_back(event);
}

void WindowPlayer::flush_trace()
{
    std::stable_sort(d_trace.begin(), d_trace.end(), [](const Event& a, const Event& b) {
        return std::tie(a.slot, a.node) < std::tie(b.slot, b.node);
    });
    Slot jammed = d_schedule.next_jammed(d_window.start);
    const auto trace_jamming_before = [&](Slot end) {
        for (; jammed < end; jammed = d_schedule.next_jammed(jammed + 1))
            for (const Channel channel : d_schedule.channels(jammed))
                d_sink(Event::jam({jammed, channel}));
    };
    for (const Event& event : d_trace) {
        trace_jamming_before(event.slot + 1);
        d_sink(event);
    }
    trace_jamming_before(d_window.end);
    d_trace.clear();
}

/// Applies the step's rule to each node, and drops those that halt.
void end_step(std::vector<NodeState*>& awake,
              ResultBuilder& builder,
              const EventSink& sink)
{
    for (NodeState* node : awake) {
        for (const Event& change : node->end_step()) {
            builder.record(change);
            if (sink)
                sink(change);
        }
    }
    const auto halted = [](const NodeState* node) { return node->halted(); };
    awake.erase(std::remove_if(awake.begin(), awake.end(), halted), awake.end());
}

} // namespace

RunResult run_windowed(const Plan& plan,
                       const Schedule& schedule,
                       std::uint64_t seed,
                       const RunOptions& options)
{
    std::vector<NodeState> nodes;
    std::vector<NodeState*> awake;
    nodes.reserve(plan.nodes());
    for (NodeId id = 0; id < plan.nodes(); ++id)
        awake.push_back(&nodes.emplace_back(plan, id, RandomStream(seed, id)));

    ResultBuilder builder(plan);
    WindowPlayer player(schedule, builder, options.sink);
    Slot now = plan.first_slot();
    while (now < builder.end() && options.proceed_from(now)) {
        const Step step = awake.front()->step();
        const Window window = next_window(plan, schedule, step, now, awake);
        player.play(window, awake);
        now = window.end;
        if (now == step.end)
            end_step(awake, builder, options.sink);
    }
    builder.add_jamming(schedule.spent_before(now));
    return std::move(builder).result(now);
}

} // namespace gr::epicast
