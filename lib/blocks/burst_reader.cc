// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/burst_reader.h"

#include "blocks/pmt_keys.h"
#include "blocks/time_tags.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

std::vector<TimedBurst>
BurstReader::read(gr::block& block, const void* input, int available)
{
    std::vector<TimedBurst> complete;
    if (available == 0)
        return complete;
    const std::uint64_t begin = block.nitems_read(d_port);
    const std::uint64_t end = begin + available;
    std::vector<gr::tag_t> tags;
    block.detail()->get_tags_in_range(tags, d_port, begin, end, block.unique_id());

    const auto gather = [&](std::uint64_t from) {
        const Sample* first = static_cast<const Sample*>(input) + (from - begin);
        const std::size_t count = std::min(d_missing, end - from);
        d_burst.samples.insert(d_burst.samples.end(), first, first + count);
        d_missing -= count;
        if (count > 0 && d_missing == 0)
            complete.push_back(std::exchange(d_burst, {}));
    };
    gather(begin);
    for (const gr::tag_t& tag : tags) {
        if (pmt::eq(tag.key, keys().packet_len)) {
            begin_burst(tag, tags);
            gather(tag.offset);
        }
    }
    block.consume(static_cast<int>(d_port), available);
    return complete;
}

void BurstReader::begin_burst(const gr::tag_t& length, const std::vector<gr::tag_t>& tags)
{
    d_burst = {};
    d_missing = pmt::to_uint64(length.value);
    bool timed = false;
    for (const gr::tag_t& tag : tags) {
        if (tag.offset == length.offset && pmt::eq(tag.key, keys().tx_time)) {
            d_burst.start = tagged_sample(tag, d_clock);
            timed = true;
        } else if (tag.offset == length.offset && pmt::eq(tag.key, keys().next_slot)) {
            d_burst.next_slot = pmt::to_uint64(tag.value);
        }
    }
    if (!timed)
        throw input_error("a burst on input " + std::to_string(d_port) +
                          " has no tx_time");
}

} // namespace gr::epicast
