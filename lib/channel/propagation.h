// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/link.h"

namespace gr::epicast
{

/// Draws each radio's errors and each pair's paths from the seed.
struct Propagation {
    const Layout& layout;
    const ChannelSettings& settings;
    NodeId nodes;
    std::uint64_t seed;

    /// For a burst that would arrive with this amplitude over a link of 0 dB.
    Link link(const Burst& burst, NodeId receiver, double gain) const;

    /// See ChannelModel::max_spill().
    SampleIndex max_spill(SampleIndex sample) const;
};

} // namespace gr::epicast
