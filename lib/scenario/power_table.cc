// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/power_table.h"

#include "base/types.h"
#include "scenario/spectrum_row.h"
#include "text/numbers.h"
#include "text/words.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace gr::epicast
{

namespace
{

using Words = std::vector<std::string>;

enum class Role { other, power, linear_power, frequency, time, channel };

/// The runs of letters, in lower case.
Words words_of(std::string_view text)
{
    Words words(1);
    for (const char c : lower_case(text)) {
        if (std::isalpha(static_cast<unsigned char>(c)) != 0)
            words.back() += c;
        else if (!words.back().empty())
            words.emplace_back();
    }
    return words;
}

bool has_word(const Words& words, std::initializer_list<std::string_view> wanted)
{
    return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
           words.end();
}

bool has_stem(const Words& words, std::initializer_list<std::string_view> stems)
{
    return std::find_first_of(words.begin(), words.end(), stems.begin(), stems.end(),
                              starts_with) != words.end();
}

/// The order of the tests matters: "dB/Hz" is a power, and "signal frequency" is not.
Role role_of(const Words& name)
{
    if (has_stem(name, {"db"}))
        return Role::power;
    if (has_word(name, {"w", "mw", "uw", "v", "mv", "uv", "watts", "volts", "linear"}))
        return Role::linear_power;
    if (has_stem(name, {"freq"}) || has_word(name, {"hz", "khz", "mhz", "ghz"}))
        return Role::frequency;
    if (has_stem(name, {"rss", "power", "pwr", "psd", "level", "ampl", "magn", "noise",
                        "signal"}))
        return Role::power;
    if (has_stem(name, {"chan"}) || has_word(name, {"ch"}))
        return Role::channel;
    if (has_stem(name, {"time", "date", "sample", "index", "seq", "reading"}) ||
        has_word(name, {"t", "n", "i", "s", "ms"}))
        return Role::time;
    return Role::other;
}

bool has_digit(std::string_view text)
{
    return text.find_first_of("0123456789") != text.npos;
}

/// The header's names, for data of so many columns.
std::vector<Words> column_names(std::string_view header, std::size_t columns)
{
    CsvReader row(header, "");
    std::vector<Words> names;
    if (!row.next())
        return names;
    for (const auto field : row.fields()) {
        const Words words = words_of(field);
        const bool is_unit = starts_with(field, "(") || starts_with(field, "[") ||
                             (starts_with(words.front(), "db") && !names.empty() &&
                              role_of(names.back()) == Role::power);
        // Between spaces, as in "frequency [Hz] power density [dB/Hz]", a name goes on
        // until a word begins another.
        const bool goes_on =
            row.separator() == ' ' && row.fields().size() > columns && !names.empty() &&
            (role_of(words) == Role::other || role_of(words) == role_of(names.back()));
        if (names.empty() || !(is_unit || goes_on))
            names.emplace_back();
        names.back().insert(names.back().end(), words.begin(), words.end());
    }
    return names;
}

std::size_t count_role(const std::vector<Words>& names, Role role)
{
    return std::count_if(names.begin(), names.end(),
                         [&](const Words& name) { return role_of(name) == role; });
}

[[noreturn]] void refuse(const CsvReader& rows, const std::string& cause)
{
    rows.fail(cause + ". " + known_power_formats);
}

PowerColumns named_columns(const std::vector<Words>& names,
                           std::string_view header,
                           const CsvReader& rows)
{
    const auto columns_with = [&](Role role) {
        std::vector<std::size_t> found;
        for (std::size_t column = 0; column < names.size(); ++column)
            if (role_of(names[column]) == role)
                found.push_back(column);
        return found;
    };
    const auto powers = columns_with(Role::power),
               frequencies = columns_with(Role::frequency);
    const std::string says = "the header " + in_quotes(header) + " names ";
    if (powers.size() != 1)
        refuse(rows, says + (powers.empty() ? "no power in dB" : "several powers"));
    if (frequencies.size() > 1 ||
        (frequencies.empty() && !columns_with(Role::channel).empty()))
        refuse(rows, says + (frequencies.empty() ? "a channel, but no frequency"
                                                 : "several frequencies"));
    if (frequencies.empty())
        return {names.size(), powers.front()};
    const Words& name = names[frequencies.front()];
    const double hz_per_unit = has_word(name, {"ghz"})   ? 1e9
                               : has_word(name, {"mhz"}) ? 1e6
                               : has_word(name, {"khz"}) ? 1e3
                                                         : 1;
    return {names.size(), powers.front(), frequencies.front(), hz_per_unit};
}

/// The first column's numbers in the first few rows.
std::vector<double> first_values(CsvReader rows)
{
    constexpr std::size_t enough = 20;
    const std::size_t count = rows.fields().size();
    std::vector<double> values;
    do {
        if (!rows.number(0) || rows.fields().size() != count)
            break;
        values.push_back(*rows.number(0));
    } while (values.size() < enough && rows.next());
    return values;
}

bool counts_rows(const std::vector<double>& values)
{
    const auto skips = [](double a, double b) { return b != a + 1; };
    return values.size() > 2 && std::abs(values.front() - 0.5) == 0.5 &&
           std::adjacent_find(values.begin(), values.end(), skips) == values.end();
}

/// Unix times are as large, but lie closer together.
bool are_frequencies(const std::vector<double>& values)
{
    return values.size() > 1 && values[0] >= 1e5 && values[0] < 1e11 &&
           values[1] - values[0] >= 100;
}

} // namespace

bool names_columns(std::string_view text)
{
    const auto names = column_names(text, never);
    // Words between spaces, or with a number among them, are a title.
    return text.find_first_of(",;|\t") != text.npos && !has_digit(text) &&
           count_role(names, Role::power) == 1 &&
           names.size() > count_role(names, Role::other) + 1;
}

PowerColumns
find_power_columns(std::string_view header, CsvReader& rows, std::string& guess)
{
    const std::size_t count = rows.fields().size();
    const bool may_be_one_value = count == 1 || (count == 2 && rows.separator() == ',' &&
                                                 parse_decimal_comma(rows.row()));
    const auto names = column_names(header, count);
    const bool is_title =
        count_role(names, Role::other) == names.size() ||
        (may_be_one_value && (has_digit(header) || header.find(", ") != header.npos));
    if (names_columns(header) || (!is_title && names.size() == count && count > 1)) {
        if (count > names.size())
            refuse(rows, in_quotes(rows.row()) + " has more fields than the header");
        rows.keep_separator(rows.separator());
        return named_columns(names, header, rows);
    }
    const auto first = first_values(rows);
    if (may_be_one_value || (count == 2 && !power_reading(rows, 1))) {
        // A level in dB is mostly negative, and does not count up.
        const Role role =
            !is_title && names.size() == 1 ? role_of(names[0]) : Role::other;
        const bool is_not_in_db = role == Role::frequency || role == Role::linear_power;
        if ((is_not_in_db && !starts_with(rows.row(), "-")) ||
            (role == Role::time && counts_rows(first)))
            refuse(rows, "the header " + in_quotes(header) + " names no power in dB");
        const bool says_one = names.size() == 1 && role_of(names[0]) == Role::power;
        const bool says_two = names.size() == 2 && header.find(',') != header.npos &&
                              header.find(", ") == header.npos;
        if (count == 2 && !says_one &&
            (says_two || counts_rows(first) || are_frequencies(first)))
            refuse(rows, in_quotes(rows.row()) +
                             " reads two ways, as two columns or as one value with a "
                             "decimal comma; add a header that names the power");
        rows.keep_separator(';'); // so that a comma is the decimal mark
        return {};
    }
    if (count != 2 || !(counts_rows(first) || are_frequencies(first)))
        refuse(rows, "no header says what the " + std::to_string(count) + " columns of " +
                         in_quotes(rows.row()) + " hold");
    rows.keep_separator(rows.separator());
    guess = counts_rows(first) ? "an index and a power" : "a frequency in Hz and a power";
    return {2, 1, counts_rows(first) ? std::nullopt : std::optional<std::size_t>(0)};
}

} // namespace gr::epicast
