// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/result.h"

#include <algorithm>

namespace gr::epicast
{

Invariants invariants_of(const RunResult& result)
{
    Slot last_informed = 0;
    Slot last_helper = 0;
    Slot first_helper = never;
    Slot first_halt = never;
    for (const NodeResult& node : result.nodes) {
        last_informed = std::max(last_informed, node.informed_at.value_or(never));
        last_helper = std::max(last_helper, node.helper_at.value_or(never));
        first_helper = std::min(first_helper, node.helper_at.value_or(never));
        first_halt = std::min(first_halt, node.halted_at.value_or(never));
    }
    const bool has_helpers = first_helper != never;
    return {last_informed <= first_helper,
            (has_helpers ? last_helper : last_informed) <= first_halt};
}

} // namespace gr::epicast
