// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

namespace gr::epicast
{

// What the user must have said before UHD is called. Each throws input_error.

/// A frequency, and arguments that name a device: with none, UHD searches the network
/// and takes whichever radio it finds first.
void require_device(const UsrpSettings& usrp);

/// An end for a flood, which no node can see for itself.
void require_end(const ProtocolSettings& protocol);

/// Both of those, and a start time.
void require_run(const Settings& settings);

/// Whether UHD threw it.
bool is_device_fault(const std::exception& error);

} // namespace gr::epicast
