// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"

namespace gr::epicast
{

/// Jams each cell in use with `chance`, independently, until `budget` is spent.
std::shared_ptr<const Schedule> make_random_schedule(double chance,
                                                     std::uint64_t budget,
                                                     const Plan& plan,
                                                     std::uint64_t key);

} // namespace gr::epicast
