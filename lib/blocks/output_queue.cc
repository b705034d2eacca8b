// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/output_queue.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

void OutputQueue::push(Samples samples, std::vector<gr::tag_t> tags)
{
    d_runs.push_back({std::move(samples), std::move(tags)});
}

int OutputQueue::write(gr_complex* output,
                       int noutput_items,
                       std::vector<gr::tag_t>& tags)
{
    int filled = 0;
    while (filled < noutput_items && !d_runs.empty()) {
        Run& run = d_runs.front();
        for (gr::tag_t& tag : std::exchange(run.tags, {})) {
            tag.offset = filled;
            tags.push_back(std::move(tag));
        }
        const std::size_t count =
            std::min<std::size_t>(noutput_items - filled, run.samples.size() - d_written);
        std::copy_n(run.samples.data() + d_written, count, output + filled);
        filled += static_cast<int>(count);
        d_written += count;
        if (d_written == run.samples.size()) {
            d_runs.pop_front();
            d_written = 0;
        }
    }
    return filled;
}

} // namespace gr::epicast
