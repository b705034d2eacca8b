// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/stream_time.h"

#include "blocks/pmt_keys.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

gr::tag_t make_tag(const pmt::pmt_t& key, const pmt::pmt_t& value)
{
    gr::tag_t tag;
    tag.key = key;
    tag.value = value;
    return tag;
}

gr::tag_t time_tag(const pmt::pmt_t& key, const SampleClock& clock, SampleIndex sample)
{
    const DeviceTime time = clock.time_of(sample);
    return make_tag(key, pmt::make_tuple(pmt::from_uint64(time.seconds),
                                         pmt::from_double(time.fraction)));
}

DeviceTime tagged_time(const gr::tag_t& tag)
{
    try {
        return {pmt::to_uint64(pmt::tuple_ref(tag.value, 0)),
                pmt::to_double(pmt::tuple_ref(tag.value, 1))};
    } catch (const pmt::exception&) {
        throw input_error("the " + pmt::symbol_to_string(tag.key) +
                          " tag must be a tuple of whole seconds and a fraction");
    }
}

void queue_burst(OutputQueue& queue,
                 const SampleClock& clock,
                 SampleIndex start,
                 Samples burst,
                 std::size_t room,
                 std::vector<gr::tag_t> tags)
{
    if (queue.is_padded())
        burst.resize(burst.size() + room);
    tags.insert(
        tags.begin(),
        {time_tag(keys().tx_time, clock, start),
         make_tag(keys().packet_len, pmt::from_long(static_cast<long>(burst.size())))});
    queue.push(std::move(burst), std::move(tags));
}

StreamTime::Span StreamTime::head(const std::vector<gr::tag_t>& tags,
                                  std::uint64_t first_item,
                                  int ninput_items)
{
    std::uint64_t end = first_item + ninput_items;
    for (const gr::tag_t& tag : tags) {
        if (pmt::eq(tag.key, keys().rx_rate)) {
            check_rate(tag.value);
        } else if (!pmt::eq(tag.key, keys().rx_time) || is_repeated(tag)) {
            continue;
        } else if (tag.offset == first_item) {
            d_tag_time = tagged_time(tag);
            d_tag_item = first_item;
        } else {
            end = std::min(end, tag.offset);
        }
    }
    if (d_is_padded) {
        // That of a repeated tag at the same place may be another run's, and then the
        // longer counts.
        if (d_tag_item == first_item)
            d_run_length = 0;
        for (const gr::tag_t& tag : tags)
            if (pmt::eq(tag.key, keys().rx_len) && tag.offset == d_tag_item)
                d_run_length = std::max(d_run_length, pmt::to_uint64(tag.value));
        if (first_item >= d_tag_item + d_run_length)
            return {0, end - first_item, true};
        end = std::min(end, d_tag_item + d_run_length);
    }

    const SampleIndex first = (d_tag_time ? d_clock->sample_at(*d_tag_time) : 0) +
                              static_cast<SampleIndex>(first_item - d_tag_item);
    check_start(first);
    return {first, end - first_item};
}

bool StreamTime::is_repeated(const gr::tag_t& time) const
{
    return d_is_padded && d_tag_time &&
           d_clock->sample_at(tagged_time(time)) <= d_clock->sample_at(*d_tag_time);
}

void StreamTime::check_start(SampleIndex first) const
{
    constexpr SampleIndex day = 86'400;
    const SampleIndex wait = -first / d_clock->sample_rate();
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
    if (!(std::abs(actual / d_clock->sample_rate() - 1) <= tolerance))
        throw device_error(fmt::format(
            "the radio samples at {} Hz, not the scenario's {} Hz, so slots would drift. "
            "Set radio.sample_rate, on every radio, to a rate that they can all make",
            actual, d_clock->sample_rate()));
}

} // namespace gr::epicast
