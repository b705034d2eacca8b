// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "sim/airwaves.h"
#include "sim/engines.h"
#include "sim/ledger.h"
#include "sim/stretch.h"

#include <queue>
#include <tuple>

namespace gr::epicast
{
namespace
{

/// Plays a step in windows of a few thousand actions. Only a node that awaits the message
/// acts on what it hears, so only those are played in slot order. The others go one node
/// at a time, and their listens are answered once all sends of the window are known.
class ExactRun
{
public:
    ExactRun(const Plan& plan,
             const std::shared_ptr<const Schedule>& schedule,
             std::uint64_t seed,
             const RunOptions& options)
        : d_plan(plan), d_schedule(*schedule), d_options(options),
          d_ledger(plan, schedule)
    {
        d_nodes.reserve(plan.nodes());
        for (NodeId id = 0; id < plan.nodes(); ++id) {
            d_nodes.emplace_back(plan, id, RandomStream(seed, id));
            d_awake.push_back(&d_nodes.back());
        }
    }

    RunResult run() &&
    {
        while (d_now < d_ledger.end() && !d_options.stopped()) {
            const Step step = d_awake.front()->step();
            play_window(step, window_end(step));
            if (d_now == step.end)
                end_step();
        }
        return std::move(d_ledger).result(d_now);
    }

private:
    Slot window_end(const Step& step) const
    {
        const auto awake = static_cast<double>(d_awake.size());
        // A flood may end in any slot, so nothing is played ahead.
        const double actions =
            d_plan.algorithm() == Algorithm::flood ? 0 : std::max(4096.0, 4 * awake);
        const double slots =
            actions / awake / step.activity() * static_cast<double>(step.round_slots);
        const Slot left = std::min(step.end, d_ledger.end()) - d_now;
        return d_now + (slots < static_cast<double>(left)
                            ? std::max<Slot>(1, static_cast<Slot>(slots))
                            : left);
    }

    void play_window(const Step& step, Slot end)
    {
        const double rounds =
            static_cast<double>(std::min(end - d_now, step.idle_from() - step.start)) /
            static_cast<double>(step.round_slots);
        d_air.reset(d_now, step.channels,
                    rounds * step.p * static_cast<double>(d_awake.size()));
        d_jamming = d_schedule.spent_before(end) > d_schedule.spent_before(d_now);
        d_listens.clear();

        using Turn = std::pair<Slot, NodeState*>;
        std::priority_queue<Turn, std::vector<Turn>, std::greater<>> waiting;
        for (NodeState* node : d_awake) {
            if (!node->awaits_message())
                play_ahead(*node, end);
            else if (node->next_slot() < end)
                waiting.emplace(node->next_slot(), node);
        }
        while (!waiting.empty()) {
            NodeState& node = *waiting.top().second;
            waiting.pop();
            if (const auto listen = node.take())
                answer(*listen);
            if (!node.awaits_message())
                play_ahead(node, end);
            else if (node.next_slot() < end)
                waiting.emplace(node.next_slot(), &node);
        }
        for (const Event& listen : d_listens)
            answer(listen);
        d_now = end;
        flush_events();
    }

    void play_ahead(NodeState& node, Slot end)
    {
        while (node.next_slot() < end) {
            const auto action = node.take();
            if (!action)
                continue;
            if (action->kind == Event::Kind::listen) {
                d_listens.push_back(*action);
                continue;
            }
            d_air.send(action->slot, action->channel,
                       action->kind == Event::Kind::send_message ? Heard::message
                                                                 : Heard::beacon);
            record(*action);
        }
    }

    void answer(Event listen)
    {
        const bool jammed = d_jamming && d_schedule.jammed(listen.slot, listen.channel);
        listen.heard = jammed ? Heard::noise : d_air.at(listen.slot, listen.channel);
        record(listen);
        if (const auto informed = d_nodes[listen.node].hear(listen.slot, listen.heard))
            record(*informed);
    }

    void end_step()
    {
        for (NodeState* node : d_awake) {
            for (const Event& change : node->end_step()) {
                d_ledger.record(change);
                if (d_options.sink)
                    d_options.sink(change);
            }
        }
        const auto halted = [](const NodeState* node) { return node->halted(); };
        d_awake.erase(std::remove_if(d_awake.begin(), d_awake.end(), halted),
                      d_awake.end());
    }

    void record(const Event& event)
    {
        d_ledger.record(event);
        if (d_options.sink)
            d_events.push_back(event);
    }

    void flush_events()
    {
        std::sort(d_events.begin(), d_events.end(), [](const Event& a, const Event& b) {
            return std::tie(a.slot, a.node, a.kind) < std::tie(b.slot, b.node, b.kind);
        });
        for (const Event& event : d_events)
            d_options.sink(event);
        d_events.clear();
    }

    const Plan& d_plan;
    const Schedule& d_schedule;
    const RunOptions& d_options;
    Ledger d_ledger;
    std::vector<NodeState> d_nodes;
    std::vector<NodeState*> d_awake;
    Airwaves d_air;
    std::vector<Event> d_listens;
    std::vector<Event> d_events;
    bool d_jamming = false;
    Slot d_now = 0;
};

} // namespace

RunResult run_exact(const Plan& plan,
                    const std::shared_ptr<const Schedule>& schedule,
                    std::uint64_t seed,
                    const RunOptions& options)
{
    return ExactRun(plan, schedule, seed, options).run();
}

} // namespace gr::epicast
