// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "phy/sample_clock.h"

#include <gnuradio/block.h>

namespace gr::epicast
{

struct TimedBurst {
    SampleIndex start = 0;
    Samples samples;
    Slot next_slot = 0; ///< a jammer's word that she is idle before this slot
};

/// Gathers the bursts of one input. Like a USRP sink with a length tag, it drops samples
/// that belong to no burst.
class BurstReader
{
public:
    BurstReader(const SampleClock& clock, unsigned port) : d_clock(clock), d_port(port) {}

    /// From general_work(): consumes the input, and returns the bursts it completes.
    /// Throws input_error for a burst with no time.
    std::vector<TimedBurst> read(gr::block& block, const void* input, int available);

private:
    void begin_burst(const gr::tag_t& length, const std::vector<gr::tag_t>& tags);

    SampleClock d_clock;
    unsigned d_port;
    TimedBurst d_burst;
    std::size_t d_missing = 0;
};

} // namespace gr::epicast
