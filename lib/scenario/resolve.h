// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// The `defaults`, then the scenario `file` unless it is "", then the `overrides` in
/// their order. What is left unset gets the value that suits the level, the files that
/// the keys name are read, and the whole is checked. Throws input_error, naming the
/// cause.
Settings resolve_settings(Level level,
                          const std::string& file = "",
                          const Assignments& overrides = {},
                          const Assignments& defaults = {});

/// The first half of that: only what the user gave. completed() is the second.
Settings read_settings(const std::string& file,
                       const Assignments& overrides,
                       const Assignments& defaults = {});

/// Gives unset keys the values that follow from the level and from other keys, reads the
/// files that keys name, and has each layer check its part.
Settings completed(Settings settings, Level level);

} // namespace gr::epicast
