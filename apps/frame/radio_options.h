// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "frame/command.h"
#include "frame/console.h"
#include "usrp/waiting.h"
#include "virtual_usrp/air_clock.h"

namespace gr::epicast
{

/// --device, --frequency and the rest of what it takes to receive.
void add_device_options(Command& command);
/// Those, and what it takes to join a run and report on it.
void add_run_options(Command& command);
/// --strict and --speed, for the virtual air.
void add_pacing_options(Command& command);
Pacing requested_pacing(const Arguments& arguments, std::optional<double> default_speed);

/// The scenario on air, without the key and the noise floor of any one radio.
Settings settings_of_any_radio(const Arguments& arguments,
                               const Assignments& defaults = {});

/// Adds the device that ships with the program to UHD; false if it is missing or unfit.
bool load_virtual_usrp();

/// Makes the program ready to open a radio, and gives the way to speak to its user.
/// `progress` must outlive that.
Operator prepare_for_radio(const Arguments& arguments, Progress& progress);

} // namespace gr::epicast
