// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"

namespace gr::epicast
{

/// A typical run, worked out at once from the expected counts of each step.
struct Estimate {
    bool ends = true; ///< false if it is cut off at the plan's limit
    Slot slots = 0;
    double node_cost = 0; ///< the mean
    std::uint64_t jammer_cost = 0;
    double step_groups = 0; ///< the statistical engine's work
};

/// Empty for an algorithm or a jammer that only the reference engine can follow.
std::optional<Estimate> estimate(const Plan& plan, const JammerSettings& jammer);

/// So many slots, to the end of a step, hold nearly every run. Empty if no number does.
std::optional<Slot> slots_to_allow(const Plan& plan, JammerSettings jammer);

/// About how long a jammer who watches can make a run.
double slots_against_watcher(const Plan& plan, JammerSettings jammer);

} // namespace gr::epicast
