// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gr::epicast
{

/// A finite number as people write it: -85, +2.5, 1e6, 1_000_000, 1 000 000, 1,000,000,
/// 1'000, 0,25. Empty for anything else, and for 1,000, which reads two ways.
std::optional<double> parse_number(std::string_view text);

/// The same spellings and 0x1f, exactly, if the value is whole and fits. Here 1.000
/// reads two ways too.
std::optional<std::uint64_t> parse_integer(std::string_view text);

/// As parse_number, where a comma is known to be the decimal mark: 1,000 is one.
std::optional<double> parse_decimal_comma(std::string_view text);

/// What a setting is measured in.
enum class Unit { none, hertz, seconds, microseconds, decibels };

/// Spells out an SI prefix and a unit, so that the functions above read them: "2.45G"
/// and "915 MHz" become "2.45e9" and "915e6", and "2ms" in microseconds "2e3". Any other
/// text comes back as it is.
std::string without_unit(std::string_view text, Unit unit);

/// True for 1,000 or 1.000, as `mark` says: one in some languages, a thousand in others.
bool has_ambiguous_mark(std::string_view text, char mark);

/// The shortest text that reads back as `value`.
std::string number_text(double value);

/// 1234567 as "1,234,567", for people.
std::string with_commas(std::uint64_t value);

/// Seconds in the unit that suits them, as in "2.5 ms" or "55 days".
std::string duration_text(double seconds);

} // namespace gr::epicast
