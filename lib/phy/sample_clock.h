// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

#include <atomic>

namespace gr::epicast
{

/// A time as UHD's tags carry it.
struct DeviceTime {
    std::uint64_t seconds = 0;
    double fraction = 0;
};

/// A node's clock, which its transmitter and receiver share. It converts between device
/// time and sample index, exactly, at any epoch.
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

    /// From any thread: moves slot 0 so many samples later in device time. A receiver
    /// loses the slot in which that happens.
    void steer(SampleIndex samples) { d_offset += samples; }

private:
    SampleIndex d_rate;
    std::uint64_t d_start;
    std::atomic<SampleIndex> d_offset{0};
};

} // namespace gr::epicast
