// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/output_queue.h"

#include <gnuradio/block_detail.h>

#include <algorithm>
#include <utility>

namespace gr::epicast
{

void buffer_slots(gr::block& block, const Layout& layout, Slot slots)
{
    // The scheduler offers a block half of its buffer at most.
    constexpr Slot most_samples = Slot{1} << 24U;
    const Slot samples = std::min(2 * slots * layout.slot_samples(), most_samples);
    // Port by port, as the form for all ports writes to the log.
    for (int port = 0; port < block.output_signature()->max_streams(); ++port)
        block.set_min_output_buffer(port, static_cast<long>(samples));
}

void OutputQueue::push(Samples samples, std::vector<gr::tag_t> tags)
{
    d_runs.push_back({std::move(samples), std::move(tags)});
}

int OutputQueue::write(gr::block& block, unsigned port, void* output, int room)
{
    int filled = 0;
    while (filled < room && !d_runs.empty()) {
        Run& run = d_runs.front();
        for (gr::tag_t& tag : std::exchange(run.tags, {})) {
            tag.offset = block.nitems_written(port) + filled;
            block.detail()->add_item_tag(port, tag);
        }
        const std::size_t count =
            std::min<std::size_t>(room - filled, run.samples.size() - d_written);
        std::copy_n(run.samples.data() + d_written, count,
                    static_cast<Sample*>(output) + filled);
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
