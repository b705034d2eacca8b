// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"

namespace gr::epicast
{

/// A typical run, from one quick pass of the statistical engine.
struct Estimate {
    bool ends = true; ///< false if it is cut off at the plan's limit
    Slot slots = 0;
    double node_cost = 0; ///< the mean
    std::uint64_t jammer_cost = 0;
};

Estimate estimate(const Plan& plan, const JammerSettings& jammer);

} // namespace gr::epicast
