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

    /// For a stream that passes through stock blocks. Zeros then follow each run, for a
    /// resampler that shortens it, and more follow the last, for a block that holds some
    /// back.
    void add_padding() { d_flush_samples = 64; }
    bool is_padded() const { return d_flush_samples > 0; }
    /// Sends four times as many after the last run, now and from here on.
    void flush_more();

    bool empty() const { return d_runs.empty() && d_zeros_owed == 0; }

    /// Writes up to `noutput_items` samples, and returns how many. Their tags are added
    /// to `tags`, with offsets from `output`.
    int write(gr_complex* output, int noutput_items, std::vector<gr::tag_t>& tags);

private:
    struct Run {
        Samples samples;
        std::vector<gr::tag_t> tags;
    };

    std::deque<Run> d_runs;
    std::size_t d_written = 0;
    std::size_t d_flush_samples = 0;
    std::size_t d_zeros_owed = 0;
};

} // namespace gr::epicast
