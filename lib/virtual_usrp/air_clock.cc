// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air_clock.h"

namespace gr::epicast
{

using wire::Time;

AirClock::AirClock(const Pacing& pacing, Time rate, Time paced_step)
    : d_pacing(pacing), d_rate(rate),
      d_step(pacing.strict ? Time{wire::packet_samples} : paced_step),
      d_now(pacing.epoch ? *pacing.epoch * rate : machine_time(rate)),
      d_origin(d_now / rate * rate), d_first(d_now), d_began(Wall::now())
{
}

bool AirClock::is_real() const
{
    return d_pacing.strict && d_pacing.speed == 1 && !d_pacing.epoch &&
           d_pacing.radios == 0;
}

Wall::time_point AirClock::due(Time time) const
{
    if (!d_pacing.speed)
        return d_began;
    const std::chrono::duration<double> wait((time - d_first) /
                                             (*d_pacing.speed * d_rate));
    return d_began + std::chrono::duration_cast<Wall::duration>(wait);
}

void AirClock::release() { d_began = Wall::now(); }

} // namespace gr::epicast
