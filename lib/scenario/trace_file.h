// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"
#include "base/types.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// The file that the `trace` jammer plays.
struct TraceSettings {
    std::string file;

    // For measured power.
    std::optional<double> threshold_db;
    Slot slots_per_reading = 1;
    /// How many channels the measurement is spread over.
    std::optional<Channel> channels;
    /// The part of a measured spectrum that the channels divide; unset, all of it.
    std::optional<double> low_hz;
    std::optional<double> high_hz;

    // For an IQ recording, which is played as samples and has no cells.
    bool is_iq = false;
    std::optional<double> sample_rate;
    std::string datatype;
    std::optional<double> gain_db;
};

/// The cells that a jammer's file asks for, sorted and without repeats. The file is a
/// `slot,channel` table or, with a threshold, measured power. Measured power yields at
/// most `budget` cells. Throws input_error with the file, the line and the cause.
std::vector<Cell> read_trace_file(const TraceSettings& settings,
                                  std::optional<std::uint64_t> budget,
                                  std::vector<std::string>& warnings);

/// The same for decoded text; `settings.file` only names it in messages.
std::vector<Cell> parse_trace(std::string_view text,
                              const TraceSettings& settings,
                              std::optional<std::uint64_t> budget,
                              std::vector<std::string>& warnings);

/// The first `budget` cells in which measured power is above the threshold. `settings`
/// must hold the threshold and the number of channels.
///
/// A file with no frequencies measured one band, so a high reading jams every channel.
/// In a spectrum, a whole sweep is one reading, and a channel is
/// jammed if any bin that overlaps it is high.
std::vector<Cell> parse_measured_power(std::string_view text,
                                       const TraceSettings& settings,
                                       std::uint64_t budget,
                                       std::vector<std::string>& warnings);

} // namespace gr::epicast
