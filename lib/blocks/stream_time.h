// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/output_queue.h"
#include "phy/sample_clock.h"

#include <gnuradio/tags.h>
#include <memory>
#include <optional>

namespace gr::epicast
{

/// A `tx_time` or `rx_time` tag, in gr-uhd's form.
gr::tag_t time_tag(const pmt::pmt_t& key, const SampleClock& clock, SampleIndex sample);

/// The time in such a tag. Throws input_error if it is in another form.
DeviceTime tagged_time(const gr::tag_t& tag);

gr::tag_t make_tag(const pmt::pmt_t& key, const pmt::pmt_t& value);

/// Queues a burst that starts at `start`. In a padded queue it is lengthened by `room`
/// zeros, for a filter to delay it into.
void queue_burst(OutputQueue& queue,
                 const SampleClock& clock,
                 SampleIndex start,
                 Samples burst,
                 std::size_t room,
                 std::vector<gr::tag_t> tags = {});

/// A radio's DC and IQ corrections take about this many samples to settle.
constexpr std::uint64_t settling_samples = 200'000;

/// Follows the time of a received stream through its `rx_time` tags. A stream with no
/// tag is taken to start at slot 0.
class StreamTime
{
public:
    /// Consecutive samples at the head of the input.
    struct Span {
        SampleIndex first = 0;
        std::size_t size = 0;
        bool is_padding = false; ///< they have no time
    };

    explicit StreamTime(std::shared_ptr<const SampleClock> clock)
        : d_clock(std::move(clock))
    {
    }

    /// For a loopback channel's samples that have passed through stock blocks. Only the
    /// `rx_len` samples from each tag count, and a tag that a longer path repeats is
    /// ignored.
    void expect_padding() { d_is_padded = true; }

    /// How much of the input, from item `first_item`, has no jump in time, and where it
    /// lies. Throws for a malformed tag, an `rx_rate` that is not the clock's, or a time
    /// so long before slot 0 that the radio's clock cannot have been set.
    Span
    head(const std::vector<gr::tag_t>& tags, std::uint64_t first_item, int ninput_items);

private:
    bool is_repeated(const gr::tag_t& time) const;
    void check_rate(const pmt::pmt_t& rate) const;
    void check_start(SampleIndex first) const;

    std::shared_ptr<const SampleClock> d_clock;
    std::optional<DeviceTime> d_tag_time; ///< of the last `rx_time`
    std::uint64_t d_tag_item = 0;
    bool d_is_padded = false;
    std::uint64_t d_run_length = 0;
};

} // namespace gr::epicast
