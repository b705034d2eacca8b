// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

using TableRows = std::vector<std::vector<std::string>>;

/// Rows in columns, for a terminal. `alignment` has a '<' or a '>' for each column.
std::string table_text(const TableRows& rows, std::string_view alignment);

/// Breaks `text` at spaces into lines that fit a terminal, each after `indent` spaces.
std::string wrapped(std::string_view text, std::size_t indent);

} // namespace gr::epicast
