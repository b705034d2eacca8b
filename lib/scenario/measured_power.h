// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"
#include "scenario/trace_file.h"

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// The first `budget` cells in which measured power is above the threshold. `settings`
/// must hold the threshold and the number of channels.
///
/// A file of one reading a line measured one band, so a high reading jams every channel.
/// In rtl_power and hackrf_sweep rows, a whole sweep is one reading, and a channel is
/// jammed if any bin that overlaps it is high.
std::vector<Cell> parse_measured_power(std::string_view text,
                                       const TraceSettings& settings,
                                       std::uint64_t budget,
                                       std::vector<std::string>& warnings);

} // namespace gr::epicast
