// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/sample_clock.h"

#include <gnuradio/epicast/errors.h>

#include <limits>

namespace gr::epicast
{

SampleClock::SampleClock(std::uint64_t sample_rate, std::uint64_t start_seconds)
    : d_rate(sample_rate), d_start(start_seconds)
{
    if (d_rate <= 0) {
        throw input_error("the sample rate must be positive");
    }
}

DeviceTime SampleClock::time_of(SampleIndex sample) const
{
    const SampleIndex seconds = floor_div(sample, d_rate);
    if (seconds < 0 && static_cast<std::uint64_t>(-seconds) > d_start) {
        throw input_error("a sample lies before device time 0");
    }
    return {d_start + seconds, static_cast<double>(sample - seconds * d_rate) / d_rate};
}

SampleIndex SampleClock::sample_at(DeviceTime time) const
{
    const bool before = time.seconds < d_start;
    const std::uint64_t apart = before ? d_start - time.seconds : time.seconds - d_start;
    const SampleIndex max_seconds = std::numeric_limits<SampleIndex>::max() / 4 / d_rate;
    if (!(apart + std::abs(time.fraction) < max_seconds)) {
        throw input_error("a time is too far from the start time to count in samples");
    }
    const SampleIndex whole = static_cast<SampleIndex>(apart) * d_rate;
    return (before ? -whole : whole) + std::llround(time.fraction * d_rate);
}

} // namespace gr::epicast
