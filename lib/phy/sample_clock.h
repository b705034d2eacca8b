// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

namespace gr::epicast
{

/// A time as UHD's tags carry it.
struct DeviceTime {
    std::uint64_t seconds = 0;
    double fraction = 0;
};

/// Converts between device time and sample index, exactly, at any epoch.
class SampleClock
{
public:
    /// Sample 0 is at `start_seconds`.
    SampleClock(std::uint64_t sample_rate, std::uint64_t start_seconds);

    SampleIndex sample_rate() const { return d_rate; }

    /// Throws input_error for a sample before device time 0.
    DeviceTime time_of(SampleIndex sample) const;
    /// The nearest sample. Throws input_error if the time is not finite, or so far from
    /// the start that the index would overflow.
    SampleIndex sample_at(DeviceTime time) const;

private:
    SampleIndex d_rate;
    std::uint64_t d_start;
};

} // namespace gr::epicast
