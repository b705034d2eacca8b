// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/jammer_input.h"

#include "blocks/pmt_keys.h"
#include "scenario/parts.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

JammerInput::JammerInput(const Settings& settings,
                         const SampleClock& clock,
                         BurstBuffer& air)
    : d_layout(layout_of(settings)), d_air(air), d_reader(clock, settings.protocol.nodes),
      d_meter(d_layout, floor_of(settings))
{
}

void JammerInput::open(Kind kind)
{
    d_kind = kind;
    if (kind == Kind::own_jammer)
        d_reader.ignore_repeated_tags();
}

void JammerInput::close()
{
    if (!d_slot.empty())
        end_stream_slot();
    d_kind = Kind::closed;
}

void JammerInput::want(Slot slot, bool is_played)
{
    d_wanted_until = std::max(d_wanted_until, slot + 1);
    if (d_kind == Kind::own_jammer && slot >= std::max(d_known_until, d_demanded_until)) {
        d_demands.push_back(slot);
        d_demanded_until = slot + 1;
    }
    if (is_played &&
        (d_kind == Kind::unknown || d_kind == Kind::stream || d_kind == Kind::on_demand))
        d_played.push_back(slot);
}

bool JammerInput::is_ready() const
{
    return d_kind == Kind::closed ||
           (d_unanswered == 0 && d_demands.empty() &&
            std::max(d_known_until, d_demanded_until) >= d_wanted_until);
}

std::vector<Slot> JammerInput::take_demands()
{
    constexpr std::size_t max_unanswered = 16;
    while (d_kind == Kind::on_demand &&
           d_unanswered + d_demands.size() < max_unanswered) {
        const Slot next = std::max(d_known_until, d_demanded_until);
        if (next >= d_wanted_until)
            break;
        d_demands.push_back(next);
        d_demanded_until = next + 1;
    }
    d_unanswered += d_demands.size();
    return std::exchange(d_demands, {});
}

int JammerInput::read(const gr_complex* input,
                      int ninput_items,
                      const std::vector<gr::tag_t>& tags,
                      std::uint64_t first_item)
{
    if (d_kind == Kind::unknown) {
        const auto starts_with_tag = [&](const pmt::pmt_t& key) {
            return std::any_of(tags.begin(), tags.end(), [&](const gr::tag_t& tag) {
                return tag.offset == first_item && pmt::eq(tag.key, key);
            });
        };
        d_kind = starts_with_tag(keys().tx_time) && starts_with_tag(keys().packet_len)
                     ? Kind::free_bursts
                     : Kind::stream;
    }
    if (d_kind == Kind::stream)
        return read_stream(input, ninput_items);
    if (d_kind == Kind::closed || (d_kind == Kind::free_bursts && is_ready()))
        return 0;
    for (TimedBurst& burst : d_reader.read(input, ninput_items, tags, first_item))
        take_burst(std::move(burst));
    return ninput_items;
}

int JammerInput::read_stream(const gr_complex* input, int ninput_items)
{
    int taken = 0;
    while (taken < ninput_items && !is_ready()) {
        const auto count = std::min<std::size_t>(ninput_items - taken,
                                                 d_layout.slot_samples() - d_slot.size());
        d_slot.insert(d_slot.end(), input + taken, input + taken + count);
        taken += static_cast<int>(count);
        if (d_slot.size() == d_layout.slot_samples())
            end_stream_slot();
    }
    return taken;
}

void JammerInput::end_stream_slot()
{
    const Slot slot = d_known_until++;
    d_slot.resize(d_layout.slot_samples());
    measure(slot, d_slot);
    if (is_played(slot))
        d_air.add(interference_source, d_layout.slot_start(slot), std::move(d_slot));
    d_slot.clear();
}

void JammerInput::take_burst(TimedBurst burst)
{
    const Slot slot = d_layout.slot_of(burst.start);
    d_unanswered -= d_unanswered > 0 ? 1 : 0;
    d_known_until = std::max(burst.next_slot, d_kind == Kind::free_bursts ? slot + 1 : 0);
    d_report.live_controls.merge(burst.live_controls);
    if (burst.jammed)
        d_report.cells.insert(d_report.cells.end(), burst.jammed->begin(),
                              burst.jammed->end());
    else
        measure(slot, d_air.as_received(jammer_radio, burst.start, burst.samples));
    if (d_kind != Kind::on_demand || is_played(slot))
        d_air.add(jammer_radio, burst.start, std::move(burst.samples));
}

void JammerInput::measure(Slot slot, const Samples& samples)
{
    d_report.measured = true;
    for (const Channel channel : d_meter.jammed(samples.data()))
        d_report.cells.push_back({slot, channel});
}

bool JammerInput::is_played(Slot slot)
{
    while (!d_played.empty() && d_played.front() < slot)
        d_played.pop_front();
    return !d_played.empty() && d_played.front() == slot;
}

JammingReport JammerInput::take_report()
{
    return {std::exchange(d_report.cells, {}), d_report.measured, d_report.live_controls};
}

} // namespace gr::epicast
