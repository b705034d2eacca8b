// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// Without the white space at both ends, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

bool starts_with(std::string_view text, std::string_view start);
bool ends_with(std::string_view text, std::string_view end);

/// Removes the first line from `text` and returns it without its '\n'.
std::string_view take_line(std::string_view& text);

std::string joined(const std::vector<std::string>& words, std::string_view separator);

/// A user's text made fit for a message: in quotes, cut short, and free of the bytes
/// that a terminal would act on.
std::string in_quotes(std::string_view text);

/// All of a user's text, free of those bytes.
std::string escaped(std::string_view text);

/// The candidate that `word` is most likely a misspelling of, or "" if none is close.
std::string closest(std::string_view word, const std::vector<std::string>& candidates);

/// The same, or else a candidate that begins with `word` or that `word` begins with.
std::string closest_or_prefix(std::string_view word,
                              const std::vector<std::string>& candidates);

using TableRows = std::vector<std::vector<std::string>>;

/// Rows in columns, for a terminal. `alignment` has a '<' or a '>' for each column.
std::string table_text(const TableRows& rows, std::string_view alignment);

/// Breaks `text` at spaces into lines that fit a terminal, each after `indent` spaces.
std::string wrapped(std::string_view text, std::size_t indent);

} // namespace gr::epicast
