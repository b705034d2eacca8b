// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

#include <gnuradio/tags.h>

#include <deque>

namespace gr::epicast
{

/// Tagged runs of samples waiting for one output. They leave in whatever pieces the
/// scheduler has room for, so a burst may be longer than the stream's buffer.
class OutputQueue
{
public:
    /// The tags go on the first sample.
    void push(Samples samples, std::vector<gr::tag_t> tags);

    bool empty() const { return d_runs.empty(); }

    /// Writes up to `noutput_items` samples, and returns how many. Their tags are added
    /// to
    /// `tags`, with offsets from `output`.
    int write(gr_complex* output, int noutput_items, std::vector<gr::tag_t>& tags);

private:
    struct Run {
        Samples samples;
        std::vector<gr::tag_t> tags;
    };

    std::deque<Run> d_runs;
    std::size_t d_written = 0;
};

} // namespace gr::epicast
