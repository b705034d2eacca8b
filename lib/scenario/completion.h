// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

namespace gr::epicast
{

/// Gives unset keys the values that follow from the level and from other keys, reads the
/// files that keys name, and has each layer check its part.
Settings completed(Settings settings, Level level);

} // namespace gr::epicast
