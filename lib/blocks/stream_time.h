// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"
#include "phy/sample_clock.h"

#include <gnuradio/block.h>

namespace gr::epicast
{

/// Follows the time of a received stream through its `rx_time` tags. A stream with no
/// tag is taken to start at slot 0.
class StreamTime
{
public:
    /// Consecutive samples at the head of the input.
    struct Stretch {
        SampleIndex first = 0;
        std::size_t size = 0;
    };

    StreamTime(const Layout& layout, const SampleClock& clock);

    /// From general_work(): how much of input 0 has no jump in time, and where it lies.
    /// Throws for a malformed tag, an `rx_rate` that is not the layout's, or a time so
    /// long before slot 0 that the radio's clock cannot have been set.
    Stretch head(gr::block& block, int available);

private:
    void check_rate(const pmt::pmt_t& rate) const;
    void check_start(SampleIndex first) const;

    SampleClock d_clock;
    std::uint64_t d_rate;
    SampleIndex d_first_item_at = 0; ///< the time of item 0, had there been no gap
    std::vector<gr::tag_t> d_tags;
};

} // namespace gr::epicast
