// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/settings.h"
#include "protocol/plan.h"

namespace gr::epicast
{

/// When a jammer is on, if her budget had no end.
class Timing
{
public:
    virtual ~Timing() = default;

    /// How many slots from the start of `step` up to `slot` are on.
    virtual Slot on_before(const Step& step, Slot slot) const = 0;

    /// The same from slot 0, for a plan that repeats `first`.
    virtual Slot on_before_repeating(const Step& first, Slot slot) const
    {
        return on_before(first, slot);
    }

    /// True if every stretch as long as `step` is on for about the same time.
    virtual bool steady(const Step& step) const = 0;
};

std::unique_ptr<const Timing>
make_timing(const JammerSettings& settings, const Plan& plan, std::uint64_t key);

} // namespace gr::epicast
