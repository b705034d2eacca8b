// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/algorithm.h"

namespace gr::epicast
{

const Names<const Algorithm*>& algorithm_names()
{
#define EPICAST_ENTRY(name) {#name, algorithms::name()},
    static const Names<const Algorithm*> names = {EPICAST_ALGORITHMS(EPICAST_ENTRY)};
#undef EPICAST_ENTRY
    return names;
}

bool StepList::append(Step step)
{
    // Only an Adv with a very small α gets this far before the slot counter is full.
    constexpr std::size_t max_steps = 1U << 16U;

    step.index = steps.size();
    step.start = steps.empty() ? settings.broadcast.first_slot : steps.back().end;
    step.channels = std::min(step.width, settings.channels.value_or(step.width));
    step.round_slots = (step.width + step.channels - 1) / step.channels;
    const UInt128 end =
        UInt128{step.rounds} * step.round_slots + step.start + settings.lookahead;
    if (steps.size() == max_steps || end > max_plan_slots)
        return false;
    step.end = static_cast<Slot>(end);
    steps.push_back(step);
    return true;
}

} // namespace gr::epicast
