// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/output_queue.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

void OutputQueue::push(Samples samples, std::vector<gr::tag_t> tags)
{
    if (is_padded())
        samples.resize(samples.size() + samples.size() / 256 + 16);
    d_runs.push_back({std::move(samples), std::move(tags)});
    d_zeros_owed = d_flush_samples;
}

void OutputQueue::flush_more()
{
    constexpr std::size_t max_flush_samples = 1U << 18U;
    d_zeros_owed = d_flush_samples = std::min(4 * d_flush_samples, max_flush_samples);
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
    const std::size_t zeros = std::min<std::size_t>(noutput_items - filled, d_zeros_owed);
    std::fill_n(output + filled, zeros, gr_complex());
    d_zeros_owed -= zeros;
    return filled + static_cast<int>(zeros);
}

} // namespace gr::epicast
