// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/detector.h"

namespace gr::epicast
{

/// Finds the cells that interference jams: those in which its power, added to the noise
/// floor, reaches the energy detector's threshold. For one thread at a time.
class InterferenceMeter
{
public:
    InterferenceMeter(const Layout& layout, const NoiseFloor& floor);

    /// The power of each channel in one slot of interference alone.
    std::vector<double> powers(const gr_complex* slot);
    /// Ascending. A slot that clips a receiver jams every channel.
    std::vector<Channel> jammed(const gr_complex* slot);

private:
    Layout d_layout;
    Channelizer d_channelizer;
    std::vector<double> d_min_powers;
};

} // namespace gr::epicast
