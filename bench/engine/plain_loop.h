// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/plan.h"

namespace gr::epicast
{

struct PlainResult {
    Slot slots = 0;
    double mean_cost = 0;
};

/// The peer of the exact engine: Core or MultiCast as the pseudocode reads, with a coin
/// from xoshiro256+ for every node in every slot. All channels are jammed until `budget`
/// is spent.
PlainResult run_plain_loop(const Plan& plan, std::uint64_t budget, std::uint64_t seed);

} // namespace gr::epicast
