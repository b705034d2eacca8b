// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "phy/sample_clock.h"

#include <gnuradio/tags.h>

#include <optional>
#include <set>

namespace gr::epicast
{

struct TimedBurst {
    SampleIndex start = 0;
    Samples samples;
    // From the jammer's tags.
    /// She is idle before this slot.
    Slot next_slot = 0;
    /// Since her last burst, this one's included.
    std::optional<std::vector<Cell>> jammed;
    std::set<std::string> live_controls;
};

/// Gathers the bursts of one input. Like a USRP sink with a length tag, it drops samples
/// that belong to no burst.
class BurstReader
{
public:
    BurstReader(const SampleClock& clock, unsigned port) : d_clock(clock), d_port(port) {}

    /// For a sender whose bursts come in order of time: a tag that a longer path repeats
    /// is then ignored.
    void ignore_repeated_tags() { d_ignores_repeats = true; }

    /// Takes the input from item `first_item`, and returns the bursts that it completes.
    /// Throws input_error for a burst with no time.
    std::vector<TimedBurst> read(const gr_complex* input,
                                 int ninput_items,
                                 const std::vector<gr::tag_t>& tags,
                                 std::uint64_t first_item);

private:
    bool begin_burst(const gr::tag_t& length, const std::vector<gr::tag_t>& tags);

    const SampleClock& d_clock;
    unsigned d_port;
    TimedBurst d_burst;
    std::size_t d_missing = 0;
    bool d_ignores_repeats = false;
    std::optional<SampleIndex> d_last_start;
};

} // namespace gr::epicast
