// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/channelizer.h"

namespace gr::epicast
{

struct FloorEstimate {
    /// One a channel, for RadioSettings::noise_floor_db.
    std::vector<double> floor_db;
    /// Channels that held more than steady noise at the level of the others.
    std::vector<Channel> busy_channels;
    std::size_t slots = 0;
    std::size_t overloaded_slots = 0;

    bool quiet() const { return busy_channels.empty() && overloaded_slots == 0; }
};

/// Measures the noise floor of every channel. A few hundred slots give it to 0.05 dB.
class FloorEstimator
{
public:
    explicit FloorEstimator(const Layout& layout);

    /// Takes any Layout::slot_samples() consecutive samples.
    void add(const gr_complex* wide);
    /// Throws device_error if no slot was usable: all were overloaded, or zero.
    FloorEstimate estimate() const;

private:
    Layout d_layout;
    Channelizer d_channelizer;
    std::vector<std::vector<double>> d_powers; ///< by channel, then slot
    std::size_t d_slots = 0;
    std::size_t d_overloaded = 0;
};

} // namespace gr::epicast
