// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/channel_selector.h"

#include "phy/filters.h"
#include "phy/simd.h"

namespace gr::epicast
{
namespace
{

/// A little under full scale, which a converter's largest code falls short of.
constexpr float clip_level = 0.98F;

/// Returns whether any value is clipped or not a number.
EPICAST_VECTORIZED bool
copy_and_check(const float* __restrict from, float* __restrict to, std::size_t count)
{
    unsigned good = 0;
    for (std::size_t i = 0; i < count; ++i) {
        to[i] = from[i];
        good += std::abs(from[i]) < clip_level ? 1 : 0;
    }
    return good != count;
}

} // namespace

ChannelSelector::ChannelSelector(const Layout& layout)
    : d_layout(layout), d_response(pulse_response(layout, 1.0 / layout.slot_samples())),
      d_wide(layout.slot_samples(), Fft::Direction::forward),
      d_narrow(layout.narrow_samples(), Fft::Direction::inverse)
{
}

NarrowSlot ChannelSelector::select(const Sample* wide, Channel channel)
{
    load(wide);
    return extract(channel);
}

void ChannelSelector::load(const Sample* wide)
{
    d_overloaded =
        copy_and_check(components(wide), components(d_wide.input()), 2 * d_wide.size());
    d_wide.run();
}

NarrowSlot ChannelSelector::extract(Channel channel)
{
    // The filter wraps round the slot, which spoils half its length at each end. No
    // symbol of a burst within the guard lies there, and the detector skips it.
    const std::int64_t centre = d_layout.channel_bin(channel);
    const std::int64_t bins = d_response.size();
    for (std::int64_t bin = 1 - bins; bin < bins; ++bin) {
        d_narrow.input_at(bin) =
            d_wide.output_at(centre + bin) * d_response[std::abs(bin)];
    }
    const Sample* narrow = d_narrow.run();
    return {{narrow, narrow + d_narrow.size()}, d_overloaded};
}

} // namespace gr::epicast
