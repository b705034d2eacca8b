// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/time_tags.h"

#include "blocks/pmt_keys.h"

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

SampleIndex tagged_sample(const gr::tag_t& tag, const SampleClock& clock)
{
    try {
        return clock.sample_at({pmt::to_uint64(pmt::tuple_ref(tag.value, 0)),
                                pmt::to_double(pmt::tuple_ref(tag.value, 1))});
    } catch (const pmt::exception&) {
        throw input_error("the " + pmt::symbol_to_string(tag.key) +
                          " tag must be a tuple of whole seconds and a fraction");
    }
}

std::vector<gr::tag_t>
burst_tags(const SampleClock& clock, SampleIndex start, std::size_t size)
{
    return {time_tag(keys().tx_time, clock, start),
            make_tag(keys().packet_len, pmt::from_long(static_cast<long>(size)))};
}

} // namespace gr::epicast
