// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/channelizer.h"
#include "phy/settings.h"

namespace gr::epicast
{

/// The power of each channel in quiet. It is fixed for a run, so jamming cannot raise it.
struct NoiseFloor {
    std::vector<double> power; ///< one a channel, as a share of full scale
    double margin_db = 0;      ///< by how much the true floor may be higher
};

/// The floor that the settings give, or else the `simulated` one
/// (ChannelSettings::noise_power()). Throws input_error if there is neither, or the
/// settings list the wrong number.
NoiseFloor noise_floor(const RadioSettings& settings,
                       std::optional<double> simulated = std::nullopt);

struct Detection {
    bool silent = false;
    double power = 0; ///< as a share of full scale; infinite if it cannot be measured
};

/// How many independent samples of a slot channel_power() averages.
std::size_t detector_samples(const Layout& layout);

/// Infinite if the samples are not one slot of finite numbers.
double channel_power(const Layout& layout, const Samples& narrow);

/// The power, over its mean, that a slot of noise exceeds with this probability.
double noise_quantile(const Layout& layout, double probability);

/// Tells silence from everything else by its energy.
class Detector
{
public:
    Detector(const Layout& layout, const NoiseFloor& floor);

    /// An overloaded, short or non-finite slot is never silent.
    Detection detect(const NarrowbandSlot& slot, Channel channel) const;
    double threshold(Channel channel) const;

private:
    Layout d_layout;
    std::vector<double> d_thresholds;
};

} // namespace gr::epicast
