// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/loopback.h"

#include "network/event_merger.h"
#include "network/sequencer.h"
#include "network/slot_player.h"
#include "scenario/parts.h"
#include "sim/trials.h"

#include <gnuradio/epicast/errors.h>

#include <future>
#include <thread>

namespace gr::epicast
{

namespace
{

/// Bounds the time between two looks at the stop flag.
constexpr std::size_t max_batch_slots = 256;
/// Fewer would not pay for starting a thread.
constexpr std::size_t min_listens_per_thread = 8;

/// Lets the nodes plan as far as they can, plays those slots, and reports what each
/// listener heard. Planned slots do not depend on each other, so they play in parallel.
class Loopback
{
public:
    Loopback(const Settings& settings, const LoopbackOptions& options)
        : d_settings(settings), d_options(options), d_plan(settings.protocol),
          d_schedule(schedule_of(settings)), d_merger(settings, std::nullopt),
          d_max_threads(options.threads != 0 ? options.threads
                                             : std::thread::hardware_concurrency())
    {
        for (NodeId id = 0; id < d_plan.nodes(); ++id)
            d_nodes.push_back(
                {{d_plan, id, action_stream(settings, id), -1, max_plan_slots},
                 nonce_stream(settings, id)});
        d_nodes[d_plan.source()].message = settings.message.bytes;
        d_merger.record_delivery(d_plan.source(), settings.message.bytes);
        d_players.emplace_back(settings);
        if (options.run.sink)
            d_merger.add_sink(options.run.sink);
        if (const auto recording = options.recording)
            d_merger.add_sink(
                [recording](const Event& event) { recording->note(event); });
    }

    Result run()
    {
        Slot now = 0;
        Slot horizon = advance_nodes(now);
        while (!d_merger.complete() && d_options.run.proceed_from(now)) {
            const Slot from = std::exchange(now, play_batch(now, horizon));
            horizon = advance_nodes(now);
            record(from, std::min(now, d_merger.end()));
            d_traffic.erase(d_traffic.begin(),
                            d_traffic.lower_bound(d_players[0].first_audible(now)));
            if (d_options.progress)
                d_options.progress(d_merger.run());
        }
        return d_merger.result();
    }

private:
    struct Node {
        Sequencer sequencer;
        RandomStream nonces;
        std::optional<Bytes> message;
    };

    /// Returns the first slot that some node has not planned.
    Slot advance_nodes(Slot now)
    {
        Slot horizon = never;
        for (NodeId id = 0; id < d_nodes.size(); ++id) {
            Node& node = d_nodes[id];
            node.sequencer.tick(static_cast<std::int64_t>(now));
            const Sequencer::Output output = node.sequencer.advance();
            for (const Event& action : output.actions)
                add_traffic(action, node);
            for (const auto& [event, lost] : output.settled) {
                if (event.kind == Event::Kind::informed)
                    d_merger.record_delivery(id, node.message.value());
                d_merger.record(event, lost);
            }
            if (node.sequencer.finished())
                d_merger.record_finish(id);
            horizon = std::min(horizon, node.sequencer.planned_until());
        }
        return horizon;
    }

    void add_traffic(const Event& action, Node& node)
    {
        SlotTraffic& traffic = d_traffic[action.slot];
        if (action.is_listen())
            return traffic.listens.push_back({action.node, action.channel});
        Frame frame{FrameType::beacon, {}, static_cast<std::uint32_t>(node.nonces())};
        if (action.kind == Event::Kind::send_message)
            frame = {FrameType::message, node.message.value(), frame.nonce};
        traffic.sends.push_back({action.node, action.channel, std::move(frame)});
    }

    /// Plays slots from `from`, up to `horizon` at most, and returns the slot it reached.
    Slot play_batch(Slot from, Slot horizon)
    {
        std::vector<Slot> slots;
        std::size_t listens = 0;
        for (auto next = d_traffic.lower_bound(from);
             next != d_traffic.end() && next->first < horizon; ++next) {
            if (slots.size() == max_batch_slots)
                horizon = next->first;
            else if (!next->second.listens.empty())
                slots.push_back(next->first);
            listens += next->second.listens.size();
        }
        const std::vector<Cell> jammed = d_schedule->cells(from, horizon);
        d_merger.record_jamming(jammed);
        for (const Cell& cell : jammed)
            if (d_traffic.count(cell.slot) != 0 || is_recorded(cell.slot))
                d_traffic[cell.slot].jammed.push_back(cell.channel);

        play_in_parallel(slots, std::min({d_max_threads, slots.size(),
                                          listens / min_listens_per_thread}));
        for (const Slot slot : slots) {
            for (const SlotTraffic::Listen& listen : d_traffic.at(slot).listens) {
                Node& node = d_nodes[listen.node];
                node.sequencer.report(slot, listen.result.heard, false);
                if (listen.result.heard == Heard::message && !node.message)
                    node.message = listen.result.payload;
            }
        }
        return horizon;
    }

    void play_in_parallel(const std::vector<Slot>& slots, std::size_t threads)
    {
        std::atomic<std::size_t> next = 0;
        const auto work = [&](SlotPlayer* player) {
            for (std::size_t k = next++; k < slots.size(); k = next++)
                player->play(slots[k], d_traffic);
        };
        while (d_players.size() < threads)
            d_players.emplace_back(d_settings);
        std::vector<std::future<void>> others;
        for (std::size_t k = 1; k < threads; ++k)
            others.push_back(std::async(work, &d_players[k]));
        work(&d_players[0]);
        for (std::future<void>& other : others)
            other.get();
    }

    bool is_recorded(Slot slot) const
    {
        return d_options.recording && d_options.recording->range().holds(slot);
    }

    void record(Slot from, Slot to)
    {
        const auto& recording = d_options.recording;
        if (!recording)
            return;
        for (Slot slot = std::max(from, recording->range().first);
             slot < to && is_recorded(slot); ++slot)
            recording->add_slot(slot, d_players[0].observe(slot, d_traffic));
        recording->finish_if_over(d_merger.run().slots);
    }

    const Settings& d_settings;
    const LoopbackOptions& d_options;
    Plan d_plan;
    std::shared_ptr<const Schedule> d_schedule;
    EventMerger d_merger;
    std::size_t d_max_threads;
    std::vector<Node> d_nodes;
    Traffic d_traffic;
    std::deque<SlotPlayer> d_players; ///< one for each thread
};

} // namespace

Result run_loopback(const Settings& settings, const LoopbackOptions& options)
{
    const Layout layout = layout_of(settings);
    if (settings.level != Level::loopback)
        throw input_error("the loopback channel needs a scenario of level loopback");
    // What the slot simulator could not finish, samples cannot either.
    check_feasible({Plan(settings.protocol), jammer_of(settings)});
    check_planned_bursts(settings.protocol.nodes, settings.protocol.lookahead,
                         layout.slot_samples());
    return Loopback(settings, options).run();
}

} // namespace gr::epicast
