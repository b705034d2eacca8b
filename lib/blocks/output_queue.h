// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"

#include <gnuradio/block.h>

#include <deque>

namespace gr::epicast
{

/// Sizes each output buffer so that this many slots pass in one call, within 128 MiB.
void buffer_slots(gr::block& block, const Layout& layout, Slot slots);

/// Tagged runs of samples waiting for one output. They leave in whatever pieces the
/// scheduler has room for, so a burst may be longer than the stream's buffer.
class OutputQueue
{
public:
    /// The tags go on the first sample.
    void push(Samples samples, std::vector<gr::tag_t> tags);

    bool empty() const { return d_runs.empty(); }

    /// From general_work(): writes up to `room` samples, and returns how many.
    int write(gr::block& block, unsigned port, void* output, int room);

private:
    struct Run {
        Samples samples;
        std::vector<gr::tag_t> tags;
    };

    std::deque<Run> d_runs;
    std::size_t d_written = 0;
};

} // namespace gr::epicast
