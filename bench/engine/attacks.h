// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/qa_audit.h"

#include <string>

namespace gr::epicast
{

struct Attack {
    std::string name;
    JammerSettings jammer;
};

/// Every oblivious strategy over a range of its settings. Budgets and periods are in
/// proportion to the unjammed run, so the k-th attack means the same for any a or b.
std::vector<Attack> attacks_on(const Plan& plan);

/// The same for the adaptive strategies.
std::vector<Attack> adaptive_attacks_on(const Plan& plan);

} // namespace gr::epicast
