// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "phy/settings.h"
#include "text/output_file.h"

#include <atomic>
#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// A trace is held in memory, at 16 bytes a cell.
constexpr std::size_t max_cells = 10'000'000;

/// Reads a table with `slot` and `channel` columns, sorts it and drops repeats.
std::vector<Cell> parse_cell_table(std::string_view text, const std::string& name);

/// Writes the cells before slot `end` as rows of one. False if `stop` cut it short.
bool write_cell_rows(const Schedule& schedule,
                     Slot end,
                     const RadioSettings& radio,
                     OutputFile& file,
                     const std::atomic<bool>& stop);

} // namespace gr::epicast
