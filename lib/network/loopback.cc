// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/loopback.h"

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
/// Where every slot has samples, this bounds their memory.
constexpr Slot max_sampled_slots = 32;
/// Fewer would not pay for starting a thread.
constexpr std::size_t min_listens_per_thread = 8;

} // namespace

void Loopback::check(const Settings& settings)
{
    const Layout layout = layout_of(settings);
    if (settings.level != Level::loopback)
        throw input_error("the loopback channel needs a scenario of level loopback");
    // What the slot simulator could not finish, samples cannot either.
    check_feasible({Plan(settings.protocol), jammer_of(settings)});
    check_planned_bursts(settings.protocol.nodes, settings.protocol.lookahead,
                         layout.slot_samples());
}

Loopback::Loopback(const Settings& settings,
                   LoopbackOptions options,
                   const Bytes& message)
    : d_settings(settings), d_options(std::move(options)), d_plan(settings.protocol),
      d_schedule(settings), d_controls(settings), d_merger(settings, std::nullopt),
      d_max_threads(d_options.threads != 0 ? d_options.threads
                                           : std::thread::hardware_concurrency()),
      d_recording_budget(settings.jammer.budget.value_or(never))
{
    for (NodeId id = 0; id < d_plan.nodes(); ++id)
        d_nodes.push_back({{d_plan, id, action_stream(settings, id), -1, max_plan_slots},
                           nonce_stream(settings, id),
                           NoiseWatch(settings.protocol)});
    d_nodes[d_plan.source()].message = message;
    d_merger.record_delivery(d_plan.source(), message);
    d_players.emplace_back(settings);

    if (is_reactive(settings))
        d_reactive.emplace(settings);
    if (!d_options.jammer_recording)
        d_options.jammer_recording = looped_recording_of(settings);
    if (d_options.jammer_recording || d_options.interference) {
        d_meter.emplace(layout_of(settings), floor_of(settings));
        d_merger.iq().jammer_cost_measured = true;
    }
    if (d_options.run.sink)
        d_merger.add_sink(d_options.run.sink);
    if (const auto recording = d_options.recording)
        d_merger.add_sink([recording](const Event& event) { recording->note(event); });
    advance_nodes();
}

void Loopback::apply(const ControlValues& controls)
{
    d_controls = controls;
    d_schedule.apply(controls);
    d_players[0].apply(controls);
    if (d_reactive)
        d_reactive->apply(controls);
    d_merger.iq().live_controls.merge(controls.changed_from(ControlValues(d_settings)));
}

void Loopback::play(Slot max_slots)
{
    if (d_meter || d_options.observer)
        max_slots = std::min(max_slots, max_sampled_slots);
    const Slot from = d_now;
    play_batch(from + std::min(d_horizon - from, max_slots));
    advance_nodes();
    observe(from, std::min(d_now, d_merger.end()));
    d_traffic.erase(d_traffic.begin(),
                    d_traffic.lower_bound(d_players[0].first_audible(d_now)));
}

void Loopback::advance_nodes()
{
    d_horizon = never;
    for (NodeId id = 0; id < d_nodes.size(); ++id) {
        Node& node = d_nodes[id];
        node.sequencer.tick(static_cast<std::int64_t>(d_now));
        const Sequencer::Output output = node.sequencer.advance();
        for (const Event& action : output.actions)
            add_traffic(action, node);
        for (const auto& [event, lost] : output.settled) {
            if (event.kind == Event::Kind::informed)
                d_merger.record_delivery(id, node.message.value());
            d_merger.record(event, lost);
            watch_noise(event);
        }
        if (node.sequencer.finished())
            d_merger.record_finish(id);
        d_horizon = std::min(d_horizon, node.sequencer.planned_until());
    }
}

void Loopback::add_traffic(const Event& action, Node& node)
{
    SlotTraffic& traffic = d_traffic[action.slot];
    if (action.is_listen())
        return traffic.listens.push_back({action.node, action.channel});
    const bool is_message = action.kind == Event::Kind::send_message;
    Frame frame = whole_frame(is_message ? FrameType::message : FrameType::beacon,
                              is_message ? node.message.value() : Bytes(), action.node,
                              d_plan.source());
    frame.nonce = static_cast<std::uint32_t>(node.nonces());
    traffic.sends.push_back({action.node, action.channel, std::move(frame)});
}

/// One warning stands for the whole network, and a run with a last slot needs none.
void Loopback::watch_noise(const Event& event)
{
    if (!d_options.warn || d_settings.protocol.max_slots)
        return;
    NoiseWatch& watch = d_nodes[event.node].noise_watch;
    if (event.slot < d_excused_until)
        watch.excuse(event.slot);
    if (const std::string warning = watch.note(event); !warning.empty())
        std::exchange(d_options.warn, nullptr)(warning);
}

/// Plays slots up to `end` at most.
void Loopback::play_batch(Slot end)
{
    std::vector<Slot> slots;
    std::size_t listens = 0;
    for (auto next = d_traffic.lower_bound(d_now);
         next != d_traffic.end() && next->first < end; ++next) {
        if (slots.size() == max_batch_slots)
            end = next->first;
        else if (!next->second.listens.empty())
            slots.push_back(next->first);
        listens += next->second.listens.size();
    }
    add_jamming(end);
    play_in_parallel(
        slots, std::min({d_max_threads, slots.size(), listens / min_listens_per_thread}));
    for (const Slot slot : slots) {
        for (const SlotTraffic::Listen& listen : d_traffic.at(slot).listens) {
            Node& node = d_nodes[listen.node];
            node.sequencer.report(slot, listen.result.heard, false);
            if (is_frame(listen.result.heard))
                d_merger.record_sender(listen.node, listen.result.sender);
            if (listen.result.heard == Heard::message && !node.message)
                node.message = listen.result.payload;
        }
    }
    d_now = end;
}

void Loopback::add_jamming(Slot end)
{
    std::vector<Cell> cells = d_schedule.play(d_now, end);
    for (const Cell& cell : cells)
        if (d_traffic.count(cell.slot) != 0 || is_observed(cell.slot))
            d_traffic[cell.slot].jamming.channels.push_back(cell.channel);
    if (d_reactive)
        add_reactions(end, cells);
    if (!cells.empty())
        d_excused_until = cells.back().slot + 1;
    if (d_meter) {
        for (Slot slot = d_now; slot < end; ++slot)
            for (const Channel channel : add_interference(slot))
                cells.push_back({slot, channel});
        std::sort(cells.begin(), cells.end());
        cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    }
    d_merger.record_jamming(cells);
}

/// She is shown only the slots in which some node sends.
void Loopback::add_reactions(Slot end, std::vector<Cell>& cells)
{
    SensingJammer& jammer = d_reactive.value();
    for (auto next = d_traffic.lower_bound(d_now);
         next != d_traffic.end() && next->first < end && !jammer.is_spent(); ++next) {
        auto& [slot, traffic] = *next;
        if (!traffic.sends.empty())
            traffic.jamming = jammer.react(slot, d_players[0].observe(slot, d_traffic));
        for (const Channel channel : traffic.jamming.channels)
            cells.push_back({slot, channel});
    }
}

/// Returns the channels that it jams. A recording ends before the first slot that would
/// overspend its budget.
std::vector<Channel> Loopback::add_interference(Slot slot)
{
    Samples samples;
    std::vector<Channel> jammed;
    if (d_options.jammer_recording && d_controls.jammer_enabled) {
        const ControlValues given(d_settings);
        const double gain_db = d_controls.jammer_power_db - given.jammer_power_db +
                               d_controls.snr_db - given.snr_db;
        samples = d_options.jammer_recording->slot(slot, std::sqrt(from_db(gain_db)));
    }
    if (!samples.empty()) {
        jammed = d_meter.value().jammed(samples.data());
        if (jammed.size() > d_recording_budget) {
            d_options.jammer_recording.reset();
            samples.clear();
            jammed.clear();
        } else if (d_settings.jammer.budget && !jammed.empty()) {
            d_recording_budget -= jammed.size();
            d_excused_until = slot + 1;
        }
    }
    if (const Samples more =
            d_options.interference ? d_options.interference() : Samples();
        !more.empty()) {
        samples.resize(more.size());
        std::transform(more.begin(), more.end(), samples.begin(), samples.begin(),
                       std::plus());
        jammed = d_meter.value().jammed(samples.data());
    }
    if (d_traffic.count(slot) != 0 || is_observed(slot))
        d_traffic[slot].interference = std::move(samples);
    return jammed;
}

void Loopback::play_in_parallel(const std::vector<Slot>& slots, std::size_t threads)
{
    std::atomic<std::size_t> next = 0;
    const auto work = [&](SlotPlayer* player) {
        player->apply(d_controls);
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

bool Loopback::is_observed(Slot slot) const
{
    return d_options.observer ||
           (d_options.recording && d_options.recording->range().holds(slot));
}

void Loopback::observe(Slot from, Slot to)
{
    for (Slot slot = from; d_options.observer && slot < to; ++slot)
        d_options.observer(d_players[0].observe(slot, d_traffic));
    const auto& recording = d_options.recording;
    if (!recording)
        return;
    for (Slot slot = std::max(from, recording->range().first);
         slot < to && recording->range().holds(slot); ++slot)
        recording->add_slot(slot, d_players[0].observe(slot, d_traffic));
    recording->finish_if_over(d_merger.run().slots);
}

Result run_loopback(const Settings& settings, const LoopbackOptions& options)
{
    Loopback::check(settings);
    Loopback network(settings, options, settings.message.bytes);
    while (!network.complete() && options.run.proceed_from(network.now())) {
        network.play();
        if (options.progress)
            options.progress(network.run());
    }
    return network.result();
}

} // namespace gr::epicast
