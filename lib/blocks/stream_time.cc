// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/stream_time.h"

#include "blocks/pmt_keys.h"
#include "blocks/time_tags.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

StreamTime::StreamTime(const Layout& layout, const SampleClock& clock)
    : d_clock(clock), d_rate(layout.sample_rate())
{
}

StreamTime::Stretch StreamTime::head(gr::block& block, int available)
{
    const std::uint64_t begin = block.nitems_read(0);
    std::uint64_t end = begin + available;
    block.detail()->get_tags_in_range(d_tags, 0, begin, end, block.unique_id());

    const auto item = static_cast<SampleIndex>(begin);
    for (const gr::tag_t& tag : d_tags) {
        if (pmt::eq(tag.key, keys().rx_rate))
            check_rate(tag.value);
        else if (pmt::eq(tag.key, keys().rx_time) && tag.offset == begin)
            d_first_item_at = tagged_sample(tag, d_clock) - item;
        else if (pmt::eq(tag.key, keys().rx_time))
            end = std::min(end, tag.offset);
    }
    check_start(d_first_item_at + item);
    return {d_first_item_at + item, end - begin};
}

void StreamTime::check_start(SampleIndex first) const
{
    constexpr SampleIndex day = 86'400;
    const SampleIndex wait = -first / static_cast<SampleIndex>(d_rate);
    if (wait > day)
        throw device_error(fmt::format(
            "by the radio's clock, slot 0 is {} days away. Set the radio's time "
            "(Sync in the USRP blocks) and check usrp.start_time",
            wait / day));
}

void StreamTime::check_rate(const pmt::pmt_t& rate) const
{
    // Well under any oscillator's own error, and well over a synthesiser's rounding.
    constexpr double tolerance = 1e-8;
    const double actual = pmt::to_double(rate);
    if (!(std::abs(actual / static_cast<double>(d_rate) - 1) <= tolerance))
        throw device_error(fmt::format(
            "the radio samples at {} Hz, not the scenario's {} Hz, so slots would drift. "
            "Set radio.sample_rate, on every radio, to a rate that they can all make",
            actual, d_rate));
}

} // namespace gr::epicast
