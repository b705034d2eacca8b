// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/burst_reader.h"

#include "blocks/status.h"
#include "blocks/stream_time.h"

#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

std::vector<TimedBurst> BurstReader::read(const gr_complex* input,
                                          int ninput_items,
                                          const std::vector<gr::tag_t>& tags,
                                          std::uint64_t first_item)
{
    std::vector<TimedBurst> complete;
    const std::uint64_t end = first_item + ninput_items;

    const auto gather = [&](std::uint64_t from) {
        const gr_complex* first = input + (from - first_item);
        const std::size_t count = std::min(d_missing, end - from);
        d_burst.samples.insert(d_burst.samples.end(), first, first + count);
        d_missing -= count;
        if (count > 0 && d_missing == 0)
            complete.push_back(std::exchange(d_burst, {}));
    };
    gather(first_item);
    for (const gr::tag_t& tag : tags) {
        if (pmt::eq(tag.key, keys().packet_len) && begin_burst(tag, tags))
            gather(tag.offset);
    }

    return complete;
}

/// False for a repeat.
bool BurstReader::begin_burst(const gr::tag_t& length, const std::vector<gr::tag_t>& tags)
{
    TimedBurst burst;
    bool timed = false;
    for (const gr::tag_t& tag : tags) {
        if (tag.offset != length.offset)
            continue;
        if (pmt::eq(tag.key, keys().tx_time)) {
            const SampleIndex start = d_clock.sample_at(tagged_time(tag));
            burst.start = timed ? std::max(start, burst.start) : start;
            timed = true;
        } else if (pmt::eq(tag.key, keys().jammed)) {
            burst.jammed = cells_from_pmt(tag.value);
        } else if (pmt::eq(tag.key, keys().live_controls)) {
            burst.live_controls = names_from_pmt(tag.value);
        } else if (pmt::eq(tag.key, keys().next_slot)) {
            burst.next_slot = pmt::to_uint64(tag.value);
        }
    }
    if (!timed)
        throw input_error(
            "a burst on input " + std::to_string(d_port) +
            " of the loopback channel has no tx_time tag beside its packet_len");
    if (d_ignores_repeats && d_last_start >= burst.start)
        return false;
    d_last_start = burst.start;
    d_burst = std::move(burst);
    d_missing = pmt::to_uint64(length.value);
    return true;
}

} // namespace gr::epicast
