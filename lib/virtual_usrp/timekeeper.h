// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/wire.h"

#include <optional>

namespace gr::epicast
{

/// A radio's time, which starts at zero, and its PPS. Parameters called `air` are the
/// air's time as the radio's oscillator counts it, and never go back.
class Timekeeper
{
public:
    Timekeeper(wire::Time rate, wire::Time air, std::optional<wire::Time> pps_phase);

    /// From now on, pulses come so long after the air's whole seconds, or not at all.
    void select_pps(wire::Time air, std::optional<wire::Time> phase);
    /// The same pulses have drifted to this phase. The next stays where it was.
    void move_pps(wire::Time air, wire::Time phase);

    wire::Time now(wire::Time air);
    /// What the time was at the last pulse.
    wire::Time last_pps(wire::Time air);
    void set_now(wire::Time air, wire::Time time);
    void set_next_pps(wire::Time air, wire::Time time);

    /// When a time that waits for its pulse will be in force; `air` if none waits.
    wire::Time settled(wire::Time air) const;
    /// The air's time at a device time, once settled.
    wire::Time to_air(wire::Time time) const { return time - d_next.value_or(d_offset); }

private:
    wire::Time next_pulse(wire::Time air) const;
    void count_pulses(wire::Time air);

    wire::Time d_rate;
    std::optional<wire::Time> d_phase;
    wire::Time d_offset;
    std::optional<wire::Time> d_next; ///< the offset from the next pulse on
    wire::Time d_pulse;               ///< the first one not yet counted
    wire::Time d_last_pps = 0;
};

} // namespace gr::epicast
