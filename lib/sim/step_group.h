// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "base/arithmetic.h"
#include "protocol/expected_counts.h"

namespace gr::epicast
{

/// The cells in use that are not jammed, in the slots [from, to) of a step.
UInt128 free_cells(const Schedule& schedule, const Step& step, Slot from, Slot to);

/// The share of those slots' cells that is jammed.
double jammed_share(const Schedule& schedule, const Step& step, Slot from, Slot to);

/// One step, or many of Core's that are jammed alike and in which few nodes would halt,
/// as an informed node sees it among other nodes whose status does not change.
struct StepGroup {
    Step last;
    double rounds = 0; ///< up to the plan's limit
    double jammed = 0;
    ExpectedCounts expected;
    TestProbabilities probabilities; ///< `quiet` is for any one of the steps being so
};

/// `start` is the first slot of a step.
StepGroup step_group_from(const Plan& plan,
                          const Schedule& schedule,
                          Slot start,
                          OtherNodes others);

} // namespace gr::epicast
