// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/channelizer.h"

namespace gr::epicast
{

/// Picks one channel out of one slot, as a frequency-translating FIR filter would. For
/// one thread at a time.
///
/// Method: it mixes the channel down to DC, and a short low-pass filter decimates to
/// about four samples a symbol. The matched filter's FFTs are then small at any sample
/// rate.
class ChannelSelector
{
public:
    explicit ChannelSelector(const Layout& layout);

    /// `wideband` points at Layout::slot_samples() samples, from the slot's start.
    NarrowbandSlot select(const gr_complex* wideband, Channel channel);

private:
    void tune(Channel channel);

    Layout d_layout;
    std::size_t d_decimation;
    std::vector<float> d_low_pass;
    std::vector<float> d_taps; ///< the same, each twice, and padded to whole vectors
    Samples d_phasors;         ///< one cycle at half the symbol rate
    std::size_t d_chunk_symbols;
    volk::vector<gr_complex> d_oscillator;
    volk::vector<gr_complex> d_mixed;
    Samples d_decimated;
    Channelizer d_matched_filter;
};

} // namespace gr::epicast
