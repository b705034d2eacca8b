// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/grid_follower.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

/// The detector leaves out the first six symbols of a slot.
constexpr std::size_t max_slip_symbols = 4;

GridFollower::GridFollower(const Settings& settings, NetworkClock& clock)
    : d_clock(clock), d_search(settings, clock),
      d_slot_samples(layout_of(settings).slot_samples()),
      d_padding(max_slip_symbols * layout_of(settings).samples_per_symbol()),
      d_offsets(history_depth(settings.protocol.lookahead) + 2)
{
}

std::size_t GridFollower::append(const gr_complex* samples,
                                 std::size_t count,
                                 SampleIndex first,
                                 SlotHistory& history)
{
    const std::size_t taken = d_clock.has_lock() ? cut(samples, count, first, history)
                                                 : std::min(count, d_slot_samples);
    d_next = first + static_cast<SampleIndex>(taken);
    d_search.push(samples, taken, first);
    return taken;
}

std::size_t GridFollower::cut(const gr_complex* samples,
                              std::size_t count,
                              SampleIndex first,
                              SlotHistory& history)
{
    const bool continues = std::exchange(d_has_begun, true) && first == d_next;
    if (!continues || history.is_between_slots())
        d_offset = d_clock.offset_at(first);
    const SampleIndex slip = first - d_offset - history.position();
    if (!continues || std::abs(slip) > static_cast<SampleIndex>(d_padding.size()))
        history.seek(first - d_offset);
    else if (slip < 0)
        return std::min<std::size_t>(count, -slip);
    else if (slip > 0)
        history.append(d_padding.data(), slip);
    d_offsets[static_cast<Slot>(history.now()) % d_offsets.size()] = d_offset;
    return history.append(samples, count);
}

} // namespace gr::epicast
