// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/step_group.h"

namespace gr::epicast
{
namespace
{

// A halt within a group is put at its end, which adds this share to the wait at most.
constexpr double max_halting_chance = 0.002;

} // namespace

UInt128 free_cells(const Schedule& schedule, const Step& step, Slot from, Slot to)
{
    const std::uint64_t earlier = schedule.hits_before(from);
    return UInt128{to - from} * step.channels - (schedule.hits_before(to) - earlier);
}

double jammed_share(const Schedule& schedule, const Step& step, Slot from, Slot to)
{
    if (from >= to)
        return 0;
    return 1 - static_cast<double>(free_cells(schedule, step, from, to)) /
                   static_cast<double>(UInt128{to - from} * step.channels);
}

StepGroup
step_group_from(const Plan& plan, const Schedule& schedule, Slot start, OtherNodes others)
{
    const Step step = plan.step_at(start);
    const Slot end = std::min(step.idle_from(), plan.limit());
    const double rounds =
        static_cast<double>(end - start) / static_cast<double>(step.round_slots);
    const double jammed = jammed_share(schedule, step, start, end);

    StepGroup group{step, rounds, jammed,
                    expected_counts(step, rounds, true, others, jammed)};
    group.probabilities = test_probabilities(group.expected, step);
    if (!plan.repeats())
        return group;

    const std::uint64_t alike =
        (std::min(schedule.steady_until(start), plan.limit()) - start) /
        (step.end - start);
    const double wanted =
        std::min(max_halting_chance / std::max(group.probabilities.quiet, 1e-20), 1e18);
    const std::uint64_t steps = std::min(alike, static_cast<std::uint64_t>(wanted));
    if (steps > 1) {
        group.last = plan.step(step.index + steps - 1);
        group.rounds *= static_cast<double>(steps);
        group.expected = expected_counts(step, group.rounds, true, others, jammed);
        group.probabilities.quiet =
            chance_of_any(static_cast<double>(steps), group.probabilities.quiet);
    }
    return group;
}

} // namespace gr::epicast
