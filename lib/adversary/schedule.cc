// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/schedule.h"

#include "base/arithmetic.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

Slot Schedule::next_jammed(Slot slot) const
{
    const std::uint64_t spent = spent_before(slot);
    if (spent == spent_before(never))
        return never;
    return first_where(slot, never, [&](Slot s) { return spent_before(s + 1) > spent; });
}

std::vector<Cell> Schedule::cells(Slot from, Slot to) const
{
    std::vector<Cell> result;
    for (Slot slot = from; slot < to;) {
        const std::vector<Channel> jammed = channels(slot);
        for (const Channel channel : jammed)
            result.push_back({slot, channel});
        slot = jammed.empty() ? next_jammed(slot) : slot + 1;
    }
    return result;
}

Slot Schedule::end() const
{
    const std::uint64_t total = spent_before(never);
    return first_where(0, never, [&](Slot s) { return spent_before(s) == total; });
}

std::shared_ptr<const Schedule>
make_schedule(const JammerSettings& settings, const Plan& plan, std::uint64_t seed)
{
    auto schedule =
        std::dynamic_pointer_cast<const Schedule>(make_jammer(settings, plan, seed));
    if (!schedule)
        throw input_error(
            std::string("this jammer.strategy watches the nodes, so it has no schedule "
                        "and runs only in `sim`") +
            (settings.strategy == &strategies::reactive ? " and `loopback`" : ""));
    return schedule;
}

} // namespace gr::epicast
