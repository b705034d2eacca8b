// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/timekeeper.h"

#include <algorithm>

namespace gr::epicast
{

using wire::Time;

Timekeeper::Timekeeper(Time rate, Time air, std::optional<Time> pps_phase)
    : d_rate(rate), d_phase(pps_phase), d_offset(-air), d_pulse(next_pulse(air))
{
}

Time Timekeeper::next_pulse(Time air) const
{
    const Time phase = d_phase.value_or(0);
    return ((air + d_rate - phase) / d_rate) * d_rate + phase;
}

void Timekeeper::select_pps(Time air, std::optional<Time> phase)
{
    count_pulses(air);
    d_phase = phase;
    const Time pulse = next_pulse(air);
    d_next = d_next && phase ? std::optional(*d_next + d_pulse - pulse) : std::nullopt;
    d_pulse = pulse;
}

void Timekeeper::move_pps(Time air, Time phase)
{
    d_phase = phase;
    count_pulses(air);
}

void Timekeeper::count_pulses(Time air)
{
    if (!d_phase || air < d_pulse)
        return;
    d_offset = d_next.value_or(d_offset);
    d_next.reset();
    // A pulse that has just been counted may have drifted past `air`.
    d_pulse = next_pulse(std::max(air, d_pulse + d_rate / 2));
    d_last_pps = d_pulse - d_rate + d_offset;
}

Time Timekeeper::now(Time air)
{
    count_pulses(air);
    return air + d_offset;
}

Time Timekeeper::last_pps(Time air)
{
    count_pulses(air);
    return d_last_pps;
}

void Timekeeper::set_now(Time air, Time time)
{
    count_pulses(air);
    d_offset = time - air;
    d_next.reset();
}

void Timekeeper::set_next_pps(Time air, Time time)
{
    count_pulses(air);
    if (d_phase)
        d_next = time - d_pulse;
}

Time Timekeeper::settled(Time air) const
{
    return d_next && air < d_pulse ? d_pulse : air;
}

} // namespace gr::epicast
