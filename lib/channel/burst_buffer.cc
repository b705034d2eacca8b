// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/burst_buffer.h"

#include "channel/link.h"

#include <algorithm>

namespace gr::epicast
{

BurstBuffer::BurstBuffer(Layout layout, ChannelModel channel_model)
    : d_layout(std::move(layout)), d_model(std::move(channel_model))
{
}

void BurstBuffer::add(NodeId sender, SampleIndex start, Samples samples)
{
    d_bursts.emplace(start, Sent{sender, std::move(samples)});
}

Samples BurstBuffer::render(Slot slot, std::optional<NodeId> receiver) const
{
    std::vector<Burst> bursts;
    const auto later = d_bursts.lower_bound(d_layout.slot_start(slot + 1));
    for (auto entry = d_bursts.begin(); entry != later; ++entry) {
        const Sent& sent = entry->second;
        bursts.push_back(
            {sent.sender, entry->first, sent.samples.data(), sent.samples.size()});
    }

    const SampleIndex first = d_layout.slot_start(slot);
    Samples samples(d_layout.slot_samples());
    if (receiver)
        d_model.render(*receiver, bursts, first, samples.data(), samples.size());
    else
        d_model.observe(bursts, first, samples.data(), samples.size());
    return samples;
}

Slot BurstBuffer::next_node_burst(Slot slot) const
{
    const auto next = std::find_if(
        d_bursts.lower_bound(d_layout.slot_start(slot)), d_bursts.end(),
        [](const auto& entry) { return entry.second.sender < interference_source; });
    return next == d_bursts.end() ? never : d_layout.slot_of(next->first);
}

Samples
BurstBuffer::as_received(NodeId sender, SampleIndex start, const Samples& samples) const
{
    Samples slot(d_layout.slot_samples());
    add_burst({sender, start, samples.data(), samples.size()},
              Link{{{gr_complex(d_model.nominal_gain(sender))}}},
              d_layout.slot_start(d_layout.slot_of(start)), slot.data(), slot.size());
    return slot;
}

void BurstBuffer::forget_before(Slot slot)
{
    const SampleIndex first = d_layout.slot_start(slot);
    const SampleIndex max_spill = d_model.max_spill(first);
    for (auto entry = d_bursts.begin();
         entry != d_bursts.end() && entry->first < first;) {
        const Sent& sent = entry->second;
        const auto end = entry->first + static_cast<SampleIndex>(sent.samples.size());
        const bool audible = sent.sender < interference_source && end + max_spill > first;
        entry = audible ? std::next(entry) : d_bursts.erase(entry);
    }
}

} // namespace gr::epicast
