// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/timekeeper.h"

namespace gr::epicast
{

using wire::Time;

Timekeeper::Timekeeper(Time rate, Time air, bool has_pps)
    : d_rate(rate), d_has_pps(has_pps), d_offset(-air), d_pulse(next_pulse(air))
{
}

void Timekeeper::count_pulses(Time air)
{
    if (!d_has_pps || air < d_pulse)
        return;
    d_offset = d_next.value_or(d_offset);
    d_next.reset();
    d_pulse = next_pulse(air);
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
    if (d_has_pps)
        d_next = time - d_pulse;
}

Time Timekeeper::settled(Time air) const
{
    return d_next && air < d_pulse ? d_pulse : air;
}

} // namespace gr::epicast
