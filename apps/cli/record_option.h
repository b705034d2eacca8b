// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/command.h"
#include "recording/recording.h"

namespace gr::epicast
{

/// Gives a command --record and --record-slots.
void add_record_options(Command& command);

/// The recording that they ask for, or null.
std::shared_ptr<Recording> requested_recording(const Arguments& arguments,
                                               const Settings& settings);

/// Writes a recording, if there is one, and says on standard error what it holds.
void finish_recording(const std::shared_ptr<Recording>& recording);

} // namespace gr::epicast
