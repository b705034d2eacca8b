// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/sample_clock.h"

#include <gnuradio/tags.h>

namespace gr::epicast
{

/// A `tx_time` or `rx_time` tag, in gr-uhd's form.
gr::tag_t time_tag(const pmt::pmt_t& key, const SampleClock& clock, SampleIndex sample);

/// The sample that such a tag names. Throws input_error if it is in another form.
SampleIndex tagged_sample(const gr::tag_t& tag, const SampleClock& clock);

gr::tag_t make_tag(const pmt::pmt_t& key, const pmt::pmt_t& value);

/// The two tags that make `size` samples a burst which starts at `start`.
std::vector<gr::tag_t>
burst_tags(const SampleClock& clock, SampleIndex start, std::size_t size);

} // namespace gr::epicast
