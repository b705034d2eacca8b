// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"

namespace gr::epicast
{

/// An oblivious jammer, whose cells are fixed before the run by her settings, the plan
/// and a seed. Slots may be asked about in any order and from any thread, which the fast
/// engines and the radio rely on. She keeps her own budget.
class Schedule : public Jammer
{
public:
    Schedule() : Jammer(never) {}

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

    /// The cells of the slots [from, to), in order.
    std::vector<Cell> cells(Slot from, Slot to) const;
    /// The slot after the last one with any jamming.
    Slot end() const;

private:
    std::vector<Channel> choose(Slot slot, const std::vector<Channel>&) final
    {
        return channels(slot);
    }
};

/// As make_jammer(), and throws input_error for a jammer that is not oblivious.
std::shared_ptr<const Schedule>
make_schedule(const JammerSettings& settings, const Plan& plan, std::uint64_t seed);

} // namespace gr::epicast
