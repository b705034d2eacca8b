// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/loopback_air.h"

#include "blocks/status.h"
#include "blocks/stream_time.h"
#include "scenario/parts.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

LoopbackAir::LoopbackAir(const Settings& settings)
    : d_nodes(settings.protocol.nodes), d_layout(layout_of(settings)),
      d_clock(clock_of(settings)), d_time(d_nodes),
      d_bursts(d_layout, channel_model_of(settings)),
      d_jammer(settings, *d_clock, d_bursts), d_outputs(d_nodes + 1), d_untold(d_nodes)
{
    for (NodeId node = 0; node < d_nodes; ++node)
        d_inputs.emplace_back(*d_clock, node);
}

void LoopbackAir::observe(Slot first, Slot count)
{
    d_next_observed = first;
    d_observed_left = count;
}

void LoopbackAir::begin()
{
    for (NodeId node = 0; node < d_nodes; ++node)
        tell_time(node, -1);
}

void LoopbackAir::add_burst(NodeId node, TimedBurst burst)
{
    d_time.burst_arrived(node);
    d_bursts.add(node, burst.start, std::move(burst.samples));
}

void LoopbackAir::set_snr_db(double snr_db, bool is_changed)
{
    d_bursts.set_snr_db(snr_db);
    d_snr_is_changed = is_changed;
}

Samples LoopbackAir::heard_by_jammer(Slot slot) const
{
    return d_sensed_until && d_bursts.next_node_burst(slot) == slot
               ? d_bursts.render(slot, std::nullopt)
               : Samples();
}

Slot LoopbackAir::next_slot() const
{
    const Slot sensed = d_sensed_until && !d_jammer.has_finished()
                            ? d_bursts.next_node_burst(*d_sensed_until)
                            : never;
    return std::min({d_time.next_listen(), d_next_observed, sensed});
}

LoopbackAir::Need LoopbackAir::need() const
{
    for (unsigned port = 0; port < d_outputs.size(); ++port)
        if (!d_outputs[port].empty())
            return {Need::Kind::room, port};
    if (const auto sender = d_time.awaited_sender())
        return {Need::Kind::burst, *sender};
    if (!d_jammer.is_ready())
        return {Need::Kind::jamming, d_nodes};
    if (d_batch.empty() && !is_over() && next_slot() >= d_time.horizon() &&
        !d_time.has_waiting_nodes())
        return {Need::Kind::declaration, d_time.slowest_node()};
    return {};
}

bool LoopbackAir::has_output() const { return need().kind == Need::Kind::room; }

void LoopbackAir::move_on()
{
    if (d_batch.empty())
        gather_batch();
    const Slot horizon = d_time.horizon();
    // A node may halt on being told the time, so it needs the jamming up to then.
    if (d_batch.empty() && d_time.has_waiting_nodes() && horizon > 0)
        d_jammer.want(horizon - 1, false);
    if (!d_jammer.is_ready())
        return;

    collect_jamming();
    if (d_batch.empty()) {
        d_bursts.forget_before(horizon);
        for (const NodeId node : d_time.take_waiting_nodes())
            tell_time(node, d_layout.slot_start(horizon));
    }
    for (const PendingSlot& pending : std::exchange(d_batch, {}))
        play(pending);
}

void LoopbackAir::gather_batch()
{
    const Slot horizon = d_time.horizon();
    while (d_batch.size() < batch_slots && next_slot() < horizon) {
        const Slot slot = next_slot();
        d_batch.push_back({slot, d_time.take_listeners(slot), slot == d_next_observed});
        if (slot == d_next_observed)
            d_next_observed = --d_observed_left == 0 ? never : slot + 1;
        if (d_sensed_until)
            d_sensed_until = slot + 1;
        d_jammer.want(slot, true);
    }
}

/// Each node's next samples carry this to its `status`, and so to the monitor.
void LoopbackAir::collect_jamming()
{
    JammingReport report = d_jammer.take_report();
    if (d_snr_is_changed)
        report.live_controls.insert("channel.snr_db");
    const std::size_t controls_known = d_known.live_controls.size();
    d_known.live_controls.merge(report.live_controls);
    const bool is_newly_measured =
        report.measured && !std::exchange(d_known.measured, true);
    for (NodeId node = 0; node < d_nodes; ++node) {
        if (d_time.has_finished(node))
            continue;
        JammingReport& untold = d_untold[node];
        untold.cells.insert(untold.cells.end(), report.cells.begin(), report.cells.end());
        untold.measured = untold.measured || is_newly_measured;
        if (d_known.live_controls.size() > controls_known)
            untold.live_controls = d_known.live_controls;
    }
}

void LoopbackAir::play(const PendingSlot& pending)
{
    const SampleIndex first = d_layout.slot_start(pending.slot);
    d_bursts.forget_before(pending.slot);
    for (const NodeId node : pending.listeners)
        emit(node, first, d_bursts.render(pending.slot, node));
    if (pending.observed)
        emit(d_nodes, first, d_bursts.render(pending.slot, std::nullopt));
}

/// A radio learns the time from its samples, so this sends the one before `now`.
void LoopbackAir::tell_time(NodeId node, SampleIndex now)
{
    emit(node, now - 1, Samples(1));
}

void LoopbackAir::emit(unsigned port, SampleIndex first, Samples samples)
{
    const auto rate = static_cast<double>(d_layout.sample_rate());
    std::vector<gr::tag_t> tags{time_tag(keys().rx_time, *d_clock, first),
                                make_tag(keys().rx_rate, pmt::from_double(rate))};
    if (d_outputs[port].is_padded())
        tags.push_back(make_tag(keys().rx_len, pmt::from_uint64(samples.size())));
    const JammingReport untold =
        port < d_nodes ? std::exchange(d_untold[port], {}) : JammingReport();
    if (untold.measured)
        tags.push_back(make_tag(keys().measured, pmt::PMT_T));
    if (!untold.live_controls.empty())
        tags.push_back(
            make_tag(keys().live_controls, names_to_pmt(untold.live_controls)));
    if (!untold.cells.empty())
        tags.push_back(make_tag(keys().jammed, cells_to_pmt(untold.cells)));
    d_outputs[port].push(std::move(samples), std::move(tags));
}

} // namespace gr::epicast
