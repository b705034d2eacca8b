// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/settings.h"

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// A trace is held in memory, at 16 bytes a cell.
constexpr std::size_t most_cells = 10'000'000;

/// Reads a table with `slot` and `channel` columns, sorts it and drops repeats.
std::vector<Cell> parse_cell_table(std::string_view text, const std::string& name);

} // namespace gr::epicast
