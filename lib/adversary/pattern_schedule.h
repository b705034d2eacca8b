// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/placement.h"
#include "adversary/schedule.h"
#include "adversary/timing.h"

namespace gr::epicast
{

/// Jams when `timing` says and where `placement` says, until `budget` is spent.
std::shared_ptr<const Schedule>
make_pattern_schedule(std::unique_ptr<const Timing> timing,
                      Placement placement,
                      std::uint64_t budget,
                      const Plan& plan);

} // namespace gr::epicast
