// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/// All that it takes to make a scenario again. The library exports this for the Python
/// bindings alone, which print and pickle it; the header is not installed.
struct ScenarioState {
    std::string level;
    std::map<std::string, std::string> given; ///< the keys that the user set
    std::uint64_t trial = 0;
};

EPICAST_API ScenarioState state_of(const scenario::sptr& scenario);
EPICAST_API scenario::sptr scenario_from(const ScenarioState& state);

} // namespace gr::epicast
