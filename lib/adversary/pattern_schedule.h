// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"

namespace gr::epicast
{

/// When a jammer is on, if her budget had no end.
class Timing
{
public:
    virtual ~Timing() = default;

    /// How many slots from the start of `step` up to `slot` are on.
    virtual Slot on_before(const Step& step, Slot slot) const = 0;
    /// The same from the start of `first`, for a plan that repeats it.
    virtual Slot on_before_repeating(const Step& first, Slot slot) const
    {
        return on_before(first, slot);
    }
    /// True if every run of slots as long as `step` is on for about the same time.
    virtual bool steady(const Step& step) const = 0;
};

/// Which channels a jammer takes in a slot in which she is on. It ranks the `in_use`
/// channels of the slot; she jams the first count() of them, or fewer as her budget ends.
struct Placement {
    double fraction = 1;
    /// Where her adjacent channels begin.
    std::function<Channel(Slot, Channel in_use)> first_channel;
    /// If not empty, these take the place of both. Ascending, with no repeats.
    std::vector<Channel> listed;

    /// From a fresh channel in each slot, which treats all channels alike.
    static Placement at_random(const JammerSettings& settings, std::uint64_t key);

    Channel count(Channel in_use) const;
    Channel rank_of(Channel channel, Slot slot, Channel in_use) const;
    Channel channel_of(Channel rank, Slot slot, Channel in_use) const;
};

/// Jams when `timing` says and where `placement` says, until the budget is spent.
std::shared_ptr<Jammer> make_pattern_schedule(std::unique_ptr<const Timing> timing,
                                              Placement placement,
                                              const JammerSettings& settings,
                                              const Plan& plan);

} // namespace gr::epicast
