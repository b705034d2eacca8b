// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// What a jammer's burst puts on each of its channels, as a mean over the slot. It does
/// not depend on how many channels are jammed.
double jam_channel_power(const Layout& layout);

/// Makes the waveform of RadioSettings::jam. For one thread at a time.
class JamSynthesizer
{
public:
    JamSynthesizer(const Layout& layout, std::uint64_t seed);

    /// Layout::jam_samples() wide samples within full scale, to be sent at
    /// Layout::jam_start(). The same arguments always give the same samples. Channels
    /// that the band does not have are left out.
    Samples burst(Slot slot, const std::vector<Channel>& channels);
    /// The same on one channel, but silent up to sample `start`, from where it rises.
    Samples late_burst(Slot slot, Channel channel, std::size_t start);

private:
    void fill_channel(Slot slot, Channel channel);

    Layout d_layout;
    std::uint64_t d_seed;
    std::vector<float> d_envelope;
    Fft d_wide;
};

} // namespace gr::epicast
