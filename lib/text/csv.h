// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// Walks the rows of a table of names and numbers, given as decoded text that outlives
/// the reader. Blank rows, rows of empty fields and lines that begin with "# " are passed
/// over. Fields are trimmed and unquoted, and empty ones at a row's end are dropped.
class CsvReader
{
public:
    CsvReader(std::string_view text, std::string name);

    /// Moves to the next row; false at the end. Until keep_separator() is called, each
    /// row is split at whichever of tab, ';', '|', ',' and ' ' it holds, in that order.
    bool next() { return advance(false); }
    /// The same, but a comment counts as a row too, since a header may be written as one.
    bool next_or_comment() { return advance(true); }
    /// Splits the current row and all later ones at `separator`.
    void keep_separator(char separator);
    bool is_at_last_row() const;
    bool is_at_comment() const { return d_is_comment; }

    const std::vector<std::string_view>& fields() const { return d_fields; }
    /// The current row, unsplit but trimmed.
    std::string_view row() const;
    char separator() const { return d_separator; }

    /// Whether the row begins with a number, and so is data and not a title to pass over.
    bool begins_with_number() const;

    /// The number in a field, with a decimal comma unless commas separate the fields.
    std::optional<double> number(std::size_t column) const;
    /// These fail, naming `what`, if the field is missing or holds anything else.
    double required_number(std::size_t column, std::string_view what) const;
    std::uint64_t required_integer(std::size_t column, std::string_view what) const;

    /// Throws input_error with the file and the current line.
    [[noreturn]] void fail(const std::string& cause) const;

private:
    bool advance(bool into_comments);
    void split();
    [[noreturn]] void
    fail_field(std::size_t column, std::string_view what, const char* kind) const;

    std::string_view d_rest;
    std::string d_name;
    std::string_view d_row;
    std::vector<std::string_view> d_fields;
    std::size_t d_line = 0;
    char d_separator = ',';
    bool d_separator_is_kept = false;
    bool d_is_comment = false;
};

} // namespace gr::epicast
