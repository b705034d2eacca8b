// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/schedule.h"

#include "adversary/pattern_schedule.h"
#include "adversary/random_schedule.h"
#include "adversary/trace_schedule.h"
#include "base/arithmetic.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

// Keeps the jammer's draws apart from the nodes' streams.
constexpr std::uint64_t jammer_stream = std::uint64_t{1} << 32U;

void check(const JammerSettings& settings, const Plan& plan)
{
    if (!settings.budget)
        throw input_error("this jammer.strategy needs a jammer.budget (--budget)");
    if (!(fraction_of(settings) >= 0 && fraction_of(settings) <= 1))
        throw input_error("jammer.fraction must be from 0 to 1");
    if (!(settings.duty >= 0 && settings.duty <= 1))
        throw input_error("jammer.duty must be from 0 to 1");
    if (settings.period == 0 || settings.period > max_jammer_period)
        throw input_error("jammer.period must be from 1 to " +
                          std::to_string(max_jammer_period));
    if (settings.dwell == 0)
        throw input_error("jammer.dwell must be 1 or more");
    if (settings.strategy == Strategy::good_phase && plan.algorithm() != Algorithm::adv)
        throw input_error("jammer.strategy good_phase needs protocol.algorithm adv, the "
                          "only one with phases");
    if ((settings.strategy == Strategy::keep_awake ||
         settings.strategy == Strategy::threshold) &&
        plan.algorithm() == Algorithm::flood)
        throw input_error("this jammer.strategy aims at the halting rule, and "
                          "protocol.algorithm flood has none");
}

} // namespace

Slot Schedule::next_jammed(Slot slot) const
{
    const std::uint64_t spent = spent_before(slot);
    if (spent == spent_before(never))
        return never;
    return first_where(slot, never, [&](Slot s) { return spent_before(s + 1) > spent; });
}

Slot Schedule::end() const
{
    const std::uint64_t total = spent_before(never);
    return first_where(0, never, [&](Slot s) { return spent_before(s) == total; });
}

std::shared_ptr<const Schedule>
make_schedule(const JammerSettings& settings, const Plan& plan, std::uint64_t seed)
{
    if (settings.strategy == Strategy::none)
        return make_trace_schedule(std::make_shared<const std::vector<Cell>>(), 0, plan);
    if (settings.strategy == Strategy::trace) {
        if (!settings.cells)
            throw input_error("jammer.strategy trace needs a jammer.file");
        return make_trace_schedule(settings.cells, settings.budget.value_or(never), plan);
    }
    check(settings, plan);
    const std::uint64_t key = mix(mix(seed, jammer_stream), 0);
    if (settings.strategy == Strategy::random)
        return make_random_schedule(fraction_of(settings), *settings.budget, plan, key);
    return make_pattern_schedule(make_timing(settings, plan, key),
                                 Placement(settings, key), *settings.budget, plan);
}

} // namespace gr::epicast
