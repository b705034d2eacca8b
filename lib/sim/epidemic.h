// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "sim/sampler.h"

#include <deque>

namespace gr::epicast
{

/// The lookahead, to the nearest whole round.
Slot relay_delay(const Plan& plan, const Step& step);

/// The spread of the message through one step, drawn from one round that informs anyone
/// to the next. The rounds between take no work.
class Epidemic
{
public:
    /// Slots [from, to) with `senders` nodes sending; the last informs `informed` more.
    struct Interval {
        Slot from;
        Slot to;
        std::uint64_t senders;
        std::uint64_t informed = 0;
    };

    Epidemic(const Plan& plan,
             const Schedule& schedule,
             const Step& step,
             std::uint64_t senders,
             Sampler& sampler);

    bool over() const { return d_now >= d_end; }

    /// The next interval, with so many nodes still listening for the message.
    Interval next(std::uint64_t uninformed);

private:
    const Schedule& d_schedule;
    Step d_step;
    Sampler& d_sampler;
    Slot d_relay_delay;
    Slot d_now;
    Slot d_end;
    std::uint64_t d_senders;
    std::deque<std::pair<Slot, std::uint64_t>>
        d_joining; ///< senders held back by lookahead
};

} // namespace gr::epicast
