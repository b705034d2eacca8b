// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"

#include <gnuradio/basic_block.h>

#include <optional>

namespace gr::epicast
{

/// What a USRP sink says on `async_msgs`.
struct SinkReport {
    explicit SinkReport(const pmt::pmt_t& message);

    bool is_late = false;
    bool is_underflow = false;
    /// The radio's time: whole seconds and a fraction.
    std::optional<std::pair<std::int64_t, double>> time;
};

/// Tells late bursts from late packets. A B2xx or an N2xx reports a late burst once. An
/// X3xx reports each of its packets as it discards them, at the sample rate.
class LateBurstCounter
{
public:
    /// For bursts of so many samples.
    LateBurstCounter(std::uint64_t sample_rate, std::size_t burst_samples)
        : d_rate(static_cast<double>(sample_rate)),
          d_burst_samples(static_cast<double>(burst_samples))
    {
    }

    /// Says that the radio is of the first kind, so that nothing has to be guessed.
    void expect_one_report_a_burst() { d_burst_samples = 0; }

    /// Whether this is the first report of a late burst.
    bool add(const SinkReport& report);
    std::uint64_t count() const { return d_count; }
    /// Whether the radio has shown itself to be of the second kind.
    bool reports_packets() const { return d_reports_packets; }

private:
    double d_rate;
    double d_burst_samples;
    std::uint64_t d_count = 0;
    bool d_reports_packets = false;
    std::optional<std::int64_t> d_epoch;
    // In samples since then.
    double d_burst_began = 0;
    double d_last_report = 0;
};

/// A USRP sink goes on reporting until it is destroyed, and GNU Radio aborts the program
/// if the block that it reports to has gone first. This keeps `block` until the program
/// ends, or until its owners have let go of it and a later block is kept.
void keep_for_sink_reports(gr::basic_block_sptr block);

} // namespace gr::epicast
