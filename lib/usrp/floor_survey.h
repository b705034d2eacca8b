// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/floor_estimator.h"
#include "scenario/settings.h"
#include "usrp/user_interface.h"

namespace gr::epicast
{

/// Listens for so many slots and measures each channel. It opens no transmitter. Throws
/// as open_device() does, and device_error if no samples come.
FloorEstimate
survey_floor(const Settings& settings, std::size_t slots, const UserInterface& user);

} // namespace gr::epicast
