// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/settings.h"

namespace gr::epicast
{

/// The power of each channel in quiet. It is fixed for a run, so jamming cannot raise it.
struct NoiseFloor {
    std::vector<double> power; ///< one a channel, as a share of full scale
    double margin_db = 0;      ///< by how much the true floor may be higher
};

/// The floor that the settings give, or else the `simulated` one (Air::noise_power()).
/// Throws input_error if there is neither, or the settings list the wrong number.
NoiseFloor noise_floor(const RadioSettings& settings,
                       std::optional<double> simulated = std::nullopt);

} // namespace gr::epicast
