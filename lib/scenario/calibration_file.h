// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/floor_estimator.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// A calibration file: the noise floor of each channel, with the settings it holds for.
std::string calibration_text(const Settings& settings, const FloorEstimate& floor);

/// Takes radio.noise_floor_db from usrp.calibration_file, once the sample rate is
/// settled. Throws input_error if the file is not a calibration, or was made with other
/// settings.
void load_calibration(Settings& settings);

} // namespace gr::epicast
