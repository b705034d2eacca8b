// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/channel_selector.h"

#include "phy/filters.h"
#include "phy/samples.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// Short enough to stay in the cache. Blocks start on even symbols, where every channel's
/// carrier has made whole turns, so their outputs join without a correction of phase.
std::size_t block_symbols(const Layout& layout)
{
    // From 8192 points on, a power of two collides in the cache and is the slower size.
    return 64 * layout.samples_per_symbol() < 8192 ? 64 : 60;
}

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

std::vector<std::size_t> block_starts(const Layout& layout)
{
    const std::size_t length = block_symbols(layout);
    const std::size_t last = layout.slot_symbols() - length;
    std::vector<std::size_t> starts;
    for (std::size_t at = 0; at < last; at += length - Layout::filter_symbols) {
        starts.push_back(at);
    }
    starts.push_back(last);
    return starts;
}

} // namespace

ChannelSelector::ChannelSelector(const Layout& layout)
    : d_layout(layout), d_block_starts(block_starts(layout)),
      d_wide(block_symbols(layout) * layout.samples_per_symbol(),
             Fft::Direction::forward),
      d_narrow(2 * block_symbols(layout), Fft::Direction::inverse),
      d_response(pulse_response(layout, block_symbols(layout), 1.0 / d_wide.size()))
{
}

NarrowbandSlot ChannelSelector::select(const gr_complex* wide, Channel channel)
{
    NarrowbandSlot slot{Samples(d_layout.narrow_samples())};
    for (const std::size_t start : d_block_starts) {
        slot.overloaded |= copy_block(wide, start);
        filter(d_wide.run(), channel, start, slot.samples);
    }
    return slot;
}

void ChannelSelector::load(const gr_complex* wide)
{
    d_spectra.clear();
    d_overloaded = false;
    for (const std::size_t start : d_block_starts) {
        d_overloaded |= copy_block(wide, start);
        const gr_complex* spectrum = d_wide.run();
        d_spectra.insert(d_spectra.end(), spectrum, spectrum + d_wide.size());
    }
}

NarrowbandSlot ChannelSelector::extract(Channel channel)
{
    NarrowbandSlot slot{Samples(d_layout.narrow_samples()), d_overloaded};
    for (std::size_t block = 0; block < d_block_starts.size(); ++block) {
        filter(&d_spectra.at(block * d_wide.size()), channel, d_block_starts[block],
               slot.samples);
    }
    return slot;
}

/// Returns whether the block is overloaded.
bool ChannelSelector::copy_block(const gr_complex* wide, std::size_t start)
{
    return copy_and_check(components(wide + start * d_layout.samples_per_symbol()),
                          components(d_wide.input()), 2 * d_wide.size());
}

void ChannelSelector::filter(const gr_complex* spectrum,
                             Channel channel,
                             std::size_t start,
                             Samples& out)
{
    // No channel straddles DC, so its bins are adjacent.
    const std::size_t bins = d_response.size();
    const std::int64_t bin = d_layout.channel_bin(channel, bins);
    const gr_complex* centre = spectrum + (bin < 0 ? bin + d_wide.size() : bin);
    gr_complex* narrow = d_narrow.input();
    narrow[0] = *centre * d_response[0];
    for (std::size_t i = 1; i < bins; ++i) {
        narrow[i] = centre[i] * d_response[i];
        narrow[2 * bins - i] = *(centre - i) * d_response[i];
    }
    const gr_complex* filtered = d_narrow.run();
    const std::size_t spoilt = start == 0 ? 0 : Layout::filter_symbols;
    std::copy(filtered + spoilt, filtered + d_narrow.size(), &out[2 * start + spoilt]);
}

} // namespace gr::epicast
