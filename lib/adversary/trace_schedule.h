// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"

namespace gr::epicast
{

/// Plays the first `budget` of `cells`, which are sorted and have no repeats.
std::shared_ptr<const Schedule>
make_trace_schedule(std::shared_ptr<const std::vector<Cell>> cells,
                    std::uint64_t budget,
                    const Plan& plan);

} // namespace gr::epicast
