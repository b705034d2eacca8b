// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "phy/sample_clock.h"

#include <gnuradio/tags.h>

#include <optional>

namespace gr::epicast
{

struct TimedBurst {
    SampleIndex start = 0;
    Samples samples;
    // From the jammer's tags.
    Slot next_slot = 0; ///< she is idle before this slot
    std::optional<std::vector<Cell>>
        jammed; ///< since her last burst, this one's included
};

/// Gathers the bursts of one input. Like a USRP sink with a length tag, it drops samples
/// that belong to no burst.
class BurstReader
{
public:
    BurstReader(const SampleClock& clock, unsigned port) : d_clock(clock), d_port(port) {}

    /// Takes the input from item `first_item`, and returns the bursts that it completes.
    /// Throws input_error for a burst with no time.
    std::vector<TimedBurst> read(const gr_complex* input,
                                 int ninput_items,
                                 const std::vector<gr::tag_t>& tags,
                                 std::uint64_t first_item);

private:
    void begin_burst(const gr::tag_t& length, const std::vector<gr::tag_t>& tags);

    const SampleClock& d_clock;
    unsigned d_port;
    TimedBurst d_burst;
    std::size_t d_missing = 0;
};

} // namespace gr::epicast
