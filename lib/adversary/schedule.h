// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/settings.h"
#include "protocol/plan.h"

#include <memory>
#include <vector>

namespace gr::epicast
{

/// Which cells the jammer jams, fixed before the run by her settings, the plan and a
/// seed. Slots may be asked about in any order, and from any thread.
class Schedule
{
public:
    virtual ~Schedule() = default;

    virtual bool jammed(Slot slot, Channel channel) const = 0;

    /// The jammed channels of a slot, ascending. Only a trace can name a channel that is
    /// not in use: she pays for it like any other, and a radio must leave out those that
    /// it does not have.
    virtual std::vector<Channel> channels(Slot slot) const = 0;

    /// What she has paid for the slots before `slot`. Never more than her budget.
    virtual std::uint64_t spent_before(Slot slot) const = 0;

    /// The part of spent_before() that fell on channels in use.
    virtual std::uint64_t hits_before(Slot slot) const { return spent_before(slot); }

    /// A slot up to which whole steps of a repeating plan, from the one that starts at
    /// `slot`, are all jammed to about the same extent.
    virtual Slot steady_until(Slot slot) const { return slot; }

    /// The first slot from `slot` on with any jamming, or `never`.
    Slot next_jammed(Slot slot) const;

    /// The slot after the last one with any jamming.
    Slot end() const;
};

/// Throws input_error, naming the key, for settings that do not suit the strategy or the
/// plan. The schedule keeps its own copy of both.
std::shared_ptr<const Schedule>
make_schedule(const JammerSettings& settings, const Plan& plan, std::uint64_t seed);

} // namespace gr::epicast
