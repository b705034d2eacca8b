// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// One channel in one slot, after the matched filter.
struct NarrowbandSlot {
    Samples samples; ///< Layout::narrow_samples() of them
    /// The wide samples were clipped or not finite, which the narrow ones may not show.
    bool overloaded = false;
};

/// Picks one channel out of one slot, by overlap-save filtering. For one thread at a
/// time.
///
/// Half the filter's length at each end of the slot is spoilt. No symbol of a burst
/// within the guard lies there, and the detector skips it.
class ChannelSelector
{
public:
    explicit ChannelSelector(const Layout& layout);

    /// `wide` points at Layout::slot_samples() samples, from the slot's start.
    NarrowbandSlot select(const gr_complex* wide, Channel channel);

    /// The two halves of select(), for taking several channels from one slot.
    void load(const gr_complex* wide);
    NarrowbandSlot extract(Channel channel);

private:
    bool copy_block(const gr_complex* wide, std::size_t start);
    void
    filter(const gr_complex* spectrum, Channel channel, std::size_t start, Samples& out);

    Layout d_layout;
    std::vector<std::size_t> d_block_starts; ///< in symbols
    Fft d_wide;
    Fft d_narrow;
    std::vector<float> d_response;
    Samples d_spectra; ///< of the loaded slot, block after block
    bool d_overloaded = false;
};

} // namespace gr::epicast
