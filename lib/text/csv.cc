// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/csv.h"

#include "text/file.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

// Room for the 2^21 bins that rtl_power can put in a row.
constexpr std::size_t max_fields = 2'200'000;
constexpr std::size_t longest_row = 20 * mebibyte;

/// The first `separator` outside quotes.
std::size_t find_separator(std::string_view row, char separator)
{
    bool in_quotes = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
        in_quotes ^= row[i] == '"';
        if (row[i] == separator && !in_quotes)
            return i;
    }
    return row.size();
}

char separator_of(std::string_view row)
{
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        const auto at = find_separator(row, separator);
        const bool pads = separator == '\t' && at > 0 && at < row.size() &&
                          (row[at - 1] == ',' || row[at - 1] == ';');
        if (at < row.size() && !pads)
            return separator;
    }
    return ',';
}

std::string_view unquoted(std::string_view field)
{
    field = trimmed(field);
    if (field.size() >= 2 && field.front() == field.back() &&
        (field.front() == '"' || field.front() == '\''))
        return trimmed(field.substr(1, field.size() - 2));
    return field;
}

} // namespace

CsvReader::CsvReader(std::string_view text, std::string name)
    : d_rest(text), d_name(std::move(name))
{
}

bool CsvReader::advance(bool into_comments)
{
    while (!d_rest.empty()) {
        ++d_line;
        d_row = take_line(d_rest); // not trimmed: a tab at its start ends an empty field
        if (d_row.size() > longest_row)
            fail("the line is longer than the limit of 20 MiB");
        // Not every '#' begins a comment: spreadsheets write errors as #N/A.
        d_is_comment = row() == "#" || starts_with(row(), "# ");
        if (d_is_comment)
            d_row = into_comments ? trimmed(row().substr(1)) : "";
        if (row().empty())
            continue;
        if (!d_separator_is_kept)
            d_separator = separator_of(row());
        split();
        if (!d_fields.empty())
            return true;
    }
    return false;
}

void CsvReader::keep_separator(char separator)
{
    d_separator = separator;
    d_separator_is_kept = true;
    split();
}

bool CsvReader::is_at_last_row() const { return trimmed(d_rest).empty(); }

bool CsvReader::begins_with_number() const
{
    const auto first = d_fields.front();
    // A title may begin with a year or a count, but not with a sign.
    const bool is_prose = d_separator == ' ' && d_fields.size() > 2 &&
                          first.find_first_not_of("0123456789.") == first.npos;
    return !is_prose && parse_decimal_comma(first);
}

std::string_view CsvReader::row() const { return trimmed(d_row); }

void CsvReader::split()
{
    d_fields.clear();
    for (auto rest = d_row; !rest.empty();) {
        const auto end = find_separator(rest, d_separator);
        if (end > 0 || d_separator != ' ')
            d_fields.push_back(unquoted(rest.substr(0, end)));
        rest.remove_prefix(std::min(end + 1, rest.size()));
        if (d_fields.size() > max_fields)
            fail("more than the limit of " + with_commas(max_fields) + " fields");
    }
    while (!d_fields.empty() && d_fields.back().empty())
        d_fields.pop_back();
}

std::optional<double> CsvReader::number(std::size_t column) const
{
    if (column >= d_fields.size())
        return std::nullopt;
    return d_separator == ',' ? parse_number(d_fields[column])
                              : parse_decimal_comma(d_fields[column]);
}

double CsvReader::required_number(std::size_t column, std::string_view what) const
{
    const auto value = number(column);
    if (!value)
        fail_field(column, what, "a number");
    return *value;
}

std::uint64_t CsvReader::required_integer(std::size_t column, std::string_view what) const
{
    const auto value =
        column < d_fields.size() ? parse_integer(d_fields[column]) : std::nullopt;
    if (!value)
        fail_field(column, what, "a whole number from 0");
    return *value;
}

void CsvReader::fail_field(std::size_t column,
                           std::string_view what,
                           const char* kind) const
{
    if (column >= d_fields.size() || d_fields[column].empty())
        fail(fmt::format("the {} is missing from {}", what, in_quotes(row())));
    const auto field = d_fields[column];
    if (has_ambiguous_mark(field, ',') || has_ambiguous_mark(field, '.'))
        fail(fmt::format("the {} {} reads two ways; save numbers without thousands "
                         "separators or needless decimals",
                         what, in_quotes(field)));
    fail(fmt::format("the {} must be {}, not {}", what, kind, in_quotes(field)));
}

void CsvReader::fail(const std::string& cause) const
{
    throw input_error(location(d_name, std::max<std::size_t>(d_line, 1)) + ": " + cause);
}

} // namespace gr::epicast
