// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/settings.h"
#include "scenario/trace_settings.h"

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// The cells that a jammer's file asks for, sorted and without repeats. The file is a
/// `slot,channel` table or, with a threshold, measured power: rtl_power or hackrf_sweep
/// rows, or one reading a line. Measured power yields at most `budget` cells. Throws
/// input_error with the file, the line and the cause.
std::vector<Cell> read_trace_file(const TraceSettings& settings,
                                  std::optional<std::uint64_t> budget,
                                  std::vector<std::string>& warnings);

/// The same for decoded text; `settings.file` only names it in messages.
std::vector<Cell> parse_trace(std::string_view text,
                              const TraceSettings& settings,
                              std::optional<std::uint64_t> budget,
                              std::vector<std::string>& warnings);

} // namespace gr::epicast
