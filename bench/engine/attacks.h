// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"
#include "protocol/plan.h"

#include <string>

namespace gr::epicast
{

struct Attack {
    std::string name;
    JammerSettings jammer;
};

/// Every built-in strategy over a range of its settings. Budgets and periods are in
/// proportion to the unjammed run, so the k-th attack means the same for any a or b.
std::vector<Attack> attacks_on(const Plan& plan);

} // namespace gr::epicast
