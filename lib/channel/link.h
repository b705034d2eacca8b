// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel_model.h"

namespace gr::epicast
{

/// What the channel does to one burst on its way to one receiver.
struct Link {
    struct Path {
        gr_complex gain;
        double delay = 0; ///< in samples, after the link's own
    };

    std::vector<Path> paths;       ///< in order of delay
    double delay = 0;              ///< in samples, at the burst's start
    double sample_rate_offset = 0; ///< the delay's growth, per sample
    double frequency = 0;          ///< in cycles per sample
};

/// Adds the burst, as the link delivers it, to `count` samples from `first` on.
void add_burst(const Burst& burst,
               const Link& link,
               SampleIndex first,
               gr_complex* out,
               std::size_t count);

/// Draws each radio's errors and each pair's paths from the seed.
struct Propagation {
    const Layout& layout;
    const ChannelSettings& settings;
    NodeId nodes;
    std::uint64_t seed;

    /// For a burst that would arrive with this amplitude over a link of 0 dB.
    Link link(const Burst& burst, NodeId receiver, double gain) const;

    /// The part of clock_shift() that the two radios' references make.
    double reference_shift(NodeId from, NodeId to, SampleIndex sample) const;

    // See ChannelModel's.
    double reference_lead(NodeId radio, double sample) const;
    double clock_shift(NodeId from, NodeId to, SampleIndex sample) const;
    SampleIndex max_delay(SampleIndex sample) const;
    SampleIndex max_spill(SampleIndex sample) const;
};

} // namespace gr::epicast
