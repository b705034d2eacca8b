// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/loopback.h"

#include "scenario/messages.h"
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
    check_feasible({Plan(settings.protocol).with_fragments(1), jammer_of(settings)});
    check_planned_bursts(settings.protocol.nodes, settings.protocol.lookahead,
                         layout.slot_samples());
}

Loopback::Loopback(const Settings& settings, LoopbackOptions options)
    : d_settings(settings), d_options(std::move(options)), d_plan(settings.protocol),
      d_schedule(settings), d_controls(settings), d_merger(settings, std::nullopt),
      d_max_threads(d_options.threads != 0 ? d_options.threads
                                           : std::thread::hardware_concurrency()),
      d_recording_budget(settings, settings.jammer.budget.value_or(never))
{
    for (NodeId id = 0; id < d_plan.nodes(); ++id)
        d_nodes.push_back({{settings, d_plan, id, max_plan_slots},
                           nonce_stream(settings, id),
                           NoiseWatch(settings.protocol)});

    d_players.emplace_back(settings);

    if (is_reactive(settings))
        d_reactive.emplace(settings);
    if (!d_options.jammer_recording)
        d_options.jammer_recording = looped_recording_of(settings);
    if (d_options.jammer_recording || d_options.interference) {
        d_meter.emplace(layout_of(settings), floor_of(settings));
        d_merger.remarks().jammer_cost_measured = true;
    }
    if (d_options.run.sink)
        d_merger.add_sink(d_options.run.sink);
    if (const auto recording = d_options.recording)
        d_merger.add_sink([recording](const Event& event) { recording->note(event); });
    for (Node& node : d_nodes)
        node.protocol.tick(-1);
}

void Loopback::offer(NodeId node, Bytes bytes, bool every_turn)
{
    d_nodes[checked_node(d_settings, node)].protocol.offer(std::move(bytes), every_turn);
}

void Loopback::apply(const ControlValues& controls)
{
    d_controls = controls;
    d_schedule.apply(controls);
    d_players[0].apply(controls);
    if (d_reactive)
        d_reactive->apply(controls);
    d_merger.remarks().live_controls.merge(
        controls.changed_from(ControlValues(d_settings)));
}

void Loopback::play(Slot max_slots)
{
    if (d_horizon == 0)
        advance_nodes();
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
    std::vector<std::pair<NodeId, MessageHeld>> deliveries;
    const auto pass_on = [&] {
        std::stable_sort(deliveries.begin(), deliveries.end(),
                         [](const auto& a, const auto& b) {
                             return a.second.elapsed < b.second.elapsed;
                         });
        for (const auto& [id, held] : std::exchange(deliveries, {}))
            d_options.on_delivery(id, held);
        for (const Result& result : d_merger.take_results())
            if (d_options.on_result)
                d_options.on_result(result);
    };

    // Every node ends one superframe before any begins the next.
    for (NodeId id = 0; id < d_nodes.size(); ++id) {
        SuperframeNode& node = d_nodes[id].protocol;
        node.tick(d_horizon == 0 ? -1 : static_cast<std::int64_t>(d_now));
        if (!node.is_due())
            advance(id, deliveries);
    }
    pass_on();
    d_horizon = never;
    for (NodeId id = 0; id < d_nodes.size() && !complete(); ++id) {
        SuperframeNode& node = d_nodes[id].protocol;
        if (node.would_waste_turn() && d_options.await_message)
            d_options.await_message(id);
        while (node.is_due())
            advance(id, deliveries);
        d_horizon = std::min(d_horizon, node.planned_until());
    }
    pass_on();
}

void Loopback::advance(NodeId id, std::vector<std::pair<NodeId, MessageHeld>>& deliveries)
{
    SuperframeNode::Output output = d_nodes[id].protocol.advance();
    for (SuperframeNode::Action& action : output.actions)
        add_traffic(std::move(action), d_nodes[id]);
    for (const NodeReport& report : output.reports) {
        d_merger.record(id, report);
        const auto* held = std::get_if<MessageHeld>(&report);
        const auto* ended = std::get_if<SuperframeEnded>(&report);
        if (const auto* settled = std::get_if<Sequencer::Settled>(&report))
            watch_noise(settled->event);
        else if (held != nullptr && held->is_new && d_options.on_delivery)
            deliveries.emplace_back(id, *held);
        else if (ended != nullptr && ended->sent && d_options.on_sent)
            d_options.on_sent(id, *ended);
    }
}

void Loopback::add_traffic(SuperframeNode::Action action, Node& node)
{
    const Event& event = action.event;
    SlotTraffic& traffic = d_traffic[event.slot];
    if (event.is_listen())
        return traffic.listens.push_back({event.node, event.channel});
    action.frame.nonce = static_cast<std::uint32_t>(node.nonces());
    traffic.sends.push_back({event.node, event.channel, std::move(action.frame)});
}

/// One warning stands for the whole network, and a run with a last slot needs none.
void Loopback::watch_noise(const Event& event)
{
    if (!d_options.warn || d_settings.protocol.has_slot_limit())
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
    for (const Slot slot : slots)
        for (const SlotTraffic::Listen& listen : d_traffic.at(slot).listens)
            d_nodes[listen.node].protocol.report(slot, listen.result.heard, false,
                                                 listen.result.frame);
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
         next != d_traffic.end() && next->first < end; ++next) {
        auto& [slot, traffic] = *next;
        if (!traffic.sends.empty() && jammer.idle_until(slot) == slot)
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
    d_recording_budget.reach(slot);
    if (d_options.jammer_recording && d_controls.jammer_enabled &&
        slot >= d_recording_resumes) {
        const ControlValues given(d_settings);
        const double gain_db = d_controls.jammer_power_db - given.jammer_power_db +
                               d_controls.snr_db - given.snr_db;
        samples = d_options.jammer_recording->slot(slot, std::sqrt(from_db(gain_db)));
    }
    if (!samples.empty()) {
        jammed = d_meter.value().jammed(samples.data());
        if (jammed.size() > d_recording_budget.unspent()) {
            d_recording_resumes = d_recording_budget.renewal();
            samples.clear();
            jammed.clear();
        } else if (d_settings.jammer.budget && !jammed.empty()) {
            d_recording_budget.spend(jammed.size());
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
    recording->finish_if_over(d_merger.settled());
}

Result run_loopback(const Settings& settings, const LoopbackOptions& options)
{
    Loopback::check(settings);
    Loopback network(settings, options);
    for (ScenarioMessage& message : messages_of(settings))
        network.offer(message.node, std::move(message.bytes), message.every_turn);
    while (!network.complete() && options.run.proceed_from(network.now())) {
        network.play();
        if (options.progress)
            options.progress(network.run());
    }
    if (network.has_open_result() && options.on_result)
        options.on_result(network.result());
    return network.result();
}

} // namespace gr::epicast
