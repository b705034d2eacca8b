// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/slot_player.h"

#include "scenario/parts.h"

namespace gr::epicast
{

SlotPlayer::SlotPlayer(const Settings& settings)
    : d_layout(layout_of(settings)), d_channel(channel_model_of(settings)),
      d_framer(d_layout, frame_key(settings), run_id(settings)), d_modulator(d_layout),
      d_jammer(settings), d_selector(d_layout), d_receiver(receiver_of(settings)),
      d_band(d_layout.slot_samples())
{
}

void SlotPlayer::apply(const ControlValues& controls)
{
    d_jammer.apply(controls);
    d_channel.set_snr_db(controls.snr_db);
}

void SlotPlayer::play(Slot slot, Traffic& traffic)
{
    transmit(slot, traffic);
    for (SlotTraffic::Listen& listen : traffic.at(slot).listens) {
        d_channel.render(listen.node, d_bursts, d_layout.slot_start(slot), d_band.data(),
                         d_band.size());
        listen.result = d_receiver.listen(
            d_selector.select(d_band.data(), listen.channel), {slot, listen.channel});
    }
}

const Samples& SlotPlayer::observe(Slot slot, const Traffic& traffic)
{
    transmit(slot, traffic);
    d_channel.observe(d_bursts, d_layout.slot_start(slot), d_band.data(), d_band.size());
    return d_band;
}

Slot SlotPlayer::first_audible(Slot slot) const
{
    const SampleIndex first = d_layout.slot_start(slot);
    return d_layout.slot_of(
        std::min(first, first - d_channel.max_spill(first) +
                            static_cast<SampleIndex>(d_layout.burst_offset())));
}

/// The same bursts as BurstBuffer would hold: no later slot's, and no earlier jamming.
void SlotPlayer::transmit(Slot slot, const Traffic& traffic)
{
    d_bursts.clear();
    const auto add = [&](NodeId sender, SampleIndex start, Samples samples) {
        d_sent.resize(std::max(d_sent.size(), d_bursts.size() + 1));
        const Samples& kept = d_sent[d_bursts.size()] = std::move(samples);
        d_bursts.push_back({sender, start, kept.data(), kept.size()});
    };
    for (auto each = traffic.lower_bound(first_audible(slot));
         each != traffic.end() && each->first <= slot; ++each) {
        const Slot sent_in = each->first;
        for (const auto& [node, channel, frame] : each->second.sends)
            add(node, d_layout.burst_start(sent_in),
                d_modulator.burst(d_framer.symbols(frame, sent_in, channel), channel));
        const SlotJamming& jamming = each->second.jamming;
        if (sent_in == slot && !jamming.channels.empty())
            add(jammer_radio, d_layout.jam_start(slot), d_jammer.burst(slot, jamming));
        const Samples& interference = each->second.interference;
        if (sent_in == slot && !interference.empty())
            d_bursts.push_back({interference_source, d_layout.slot_start(slot),
                                interference.data(), interference.size()});
    }
}

} // namespace gr::epicast
