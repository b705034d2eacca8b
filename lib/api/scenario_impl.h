// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/// What a scenario resolved to; it lives as long as the scenario. Throws input_error for
/// a null one.
const Settings& settings_of(const scenario::sptr& scenario);

/// The same, for a block to keep.
std::shared_ptr<const Settings> shared_settings(const scenario::sptr& scenario);

/// Wraps settings that came from resolve_settings().
scenario::sptr scenario_of(Settings settings);

} // namespace gr::epicast
