// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/detector.h"

namespace gr::epicast
{

/// When a burst on a channel became known.
struct Onset {
    Channel channel = 0;
    std::size_t sample = 0; ///< wide samples from the slot's start
};

/// The energy detector over short sliding windows, for a jammer who must decide within a
/// burst. For one thread at a time.
///
/// It is causal: the matched filter's delay is counted. A short window answers soonest,
/// and longer ones find weaker bursts. radio.false_alarm_rate holds for a whole slot.
class BurstSensor
{
public:
    BurstSensor(const Layout& layout, const NoiseFloor& floor);

    /// For each channel of the slot that is not silent, ascending.
    std::vector<Onset> sense(const gr_complex* slot);

private:
    struct Window {
        std::size_t symbols;
        double max_energy; ///< of noise, in units of the floor
    };

    Layout d_layout;
    NoiseFloor d_floor;
    Channelizer d_channelizer;
    std::vector<Window> d_windows;
};

} // namespace gr::epicast
