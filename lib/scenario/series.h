// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

namespace gr::epicast
{

/// Checks the sources, and sets how many superframes there are.
void complete_turns(Settings& settings);

/// Call it once all else is complete. Every radio works the length out alike, so they
/// need only share the scenario.
void complete_superframe_length(Settings& settings);

} // namespace gr::epicast
