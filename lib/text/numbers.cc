// SPDX-License-Identifier: GPL-3.0-or-later
#include "text/numbers.h"

#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gr::epicast
{
namespace
{

constexpr std::size_t longest_number = 400;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

template <typename T, typename... Base>
std::optional<T> parse_plain(std::string_view text, Base... base)
{
    T value{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value, base...);
    return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

std::string_view take_digits(std::string_view& text)
{
    const auto count =
        std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
    const auto digits = text.substr(0, count);
    text.remove_prefix(count);
    return digits;
}

bool take(std::string_view& text, std::string_view start)
{
    const bool found = starts_with(text, start);
    if (found)
        text.remove_prefix(start.size());
    return found;
}

/// Takes the digits before the decimal mark. They may come in groups of three, all set
/// off by one mark; a lone point or comma is left, to be read as the decimal mark.
std::string take_integer_part(std::string_view& text)
{
    std::string digits(take_digits(text));
    if (digits.empty() || digits.size() > 3 || digits.front() == '0')
        return digits;
    for (const std::string_view mark :
         {",", ".", " ", "'", "\u2019", "\u00a0", "\u202f", "\u2009"}) {
        std::string groups;
        auto rest = text;
        for (auto ahead = rest; take(ahead, mark); rest = ahead) {
            const auto group = take_digits(ahead);
            if (group.size() != 3)
                break;
            groups += group;
        }
        const bool lone = groups.size() == 3 && (mark == "," || mark == ".") &&
                          !starts_with(rest, mark == "," ? "." : ",");
        if (!groups.empty() && !lone && !starts_with(rest, mark)) {
            text = rest;
            return digits + groups;
        }
    }
    return digits;
}

/// The number spelt as from_chars wants it. What is not a number stays not one.
std::string plain_spelling(std::string_view text)
{
    text = trimmed(text);
    if (text.size() > longest_number)
        return "";
    std::string bare;
    for (std::size_t i = 0; i < text.size(); ++i)
        if (text[i] != '_' || i == 0 || i + 1 == text.size() || !is_digit(text[i - 1]) ||
            !is_digit(text[i + 1]))
            bare += text[i];
    std::string_view rest = bare;
    std::string plain = take(rest, "-") || take(rest, "\u2212") ? "-" : "";
    if (plain.empty() && take(rest, "+") && starts_with(rest, "-"))
        return "";
    plain += take_integer_part(rest);
    if (take(rest, ","))
        plain += '.';
    return plain.append(rest);
}

std::optional<double> finite(std::optional<double> value)
{
    return value && std::isfinite(*value) ? value : std::nullopt;
}

/// Shifts the decimal point in the text, since a double holds only 53 bits.
std::optional<std::uint64_t> exact_integer(std::string_view plain)
{
    const bool negative = take(plain, "-");
    std::string digits(take_digits(plain));
    long exponent = 0;
    if (take(plain, ".")) {
        const auto fraction = take_digits(plain);
        digits += fraction;
        exponent = -static_cast<long>(fraction.size());
    }
    if (digits.find_first_not_of('0') == std::string::npos)
        return 0;
    if (take(plain, "e") || take(plain, "E")) {
        take(plain, "+");
        exponent += parse_plain<short>(plain).value_or(-9999);
    }
    for (; exponent < 0 && digits.back() == '0'; ++exponent)
        digits.pop_back();
    if (negative || exponent < 0)
        return std::nullopt;
    return parse_plain<std::uint64_t>(digits.append(exponent, '0'));
}

/// The power of ten of a prefix. Only times have fractions, so elsewhere "m" is refused
/// rather than read as a thousandth; but "mhz" can only be a careless MHz.
std::optional<int> prefix_exponent(std::string_view prefix, Unit unit, bool has_symbol)
{
    const bool is_time = unit == Unit::seconds || unit == Unit::microseconds;
    if (prefix.empty())
        return 0;
    if (is_time && (prefix == "u" || prefix == "\u00b5" || prefix == "\u03bc"))
        return -6;
    if (is_time && (prefix == "m" || prefix == "n"))
        return prefix == "m" ? -3 : -9;
    const auto rank = std::string_view("kmgtp").find(lower_case(prefix));
    if (prefix.size() > 1 || rank == std::string_view::npos || unit == Unit::decibels ||
        prefix == "p" || (prefix == "m" && !has_symbol))
        return std::nullopt;
    return 3 * (static_cast<int>(rank) + 1);
}

/// In lower case, the longest first.
std::vector<std::string_view> symbols_of(Unit unit)
{
    if (unit == Unit::hertz)
        return {"s/s", "sps", "hz"};
    if (unit == Unit::decibels)
        return {"dbfs", "dbm", "db"};
    if (unit == Unit::none)
        return {};
    return {"s"};
}

} // namespace

std::string without_unit(std::string_view text, Unit unit)
{
    text = trimmed(text);
    const auto number = text.substr(0, text.find_last_of("0123456789") + 1);
    auto prefix = trimmed(text.substr(number.size()));
    if (prefix.empty() || !parse_number(number))
        return std::string(text);
    bool has_symbol = false;
    for (const auto symbol : symbols_of(unit))
        if (!has_symbol && (has_symbol = ends_with(lower_case(prefix), symbol)))
            prefix.remove_suffix(symbol.size());
    auto exponent = prefix_exponent(prefix, unit, has_symbol);
    if (!exponent)
        return std::string(text);
    *exponent += unit == Unit::microseconds ? 6 : 0;
    if (*exponent == 0)
        return std::string(number);
    const auto e = std::min(number.find_first_of("eE"), number.size());
    auto given = number.substr(std::min(e + 1, number.size()));
    take(given, "+");
    return fmt::format("{}e{}", number.substr(0, e),
                       *exponent + parse_plain<short>(given).value_or(0));
}

bool has_ambiguous_mark(std::string_view text, char mark)
{
    text = trimmed(text);
    take(text, "-") || take(text, "+") || take(text, "\u2212");
    const auto whole = take_digits(text);
    return !whole.empty() && whole.size() <= 3 && whole.front() != '0' &&
           take(text, {&mark, 1}) && take_digits(text).size() == 3 && text.empty();
}

std::optional<double> parse_decimal_comma(std::string_view text)
{
    if (const auto value = parse_plain<double>(text))
        return finite(value);
    return finite(parse_plain<double>(plain_spelling(text)));
}

std::optional<double> parse_number(std::string_view text)
{
    return has_ambiguous_mark(text, ',') ? std::nullopt : parse_decimal_comma(text);
}

std::optional<std::uint64_t> parse_integer(std::string_view text)
{
    if (const auto value = parse_plain<std::uint64_t>(text))
        return value;
    if (auto digits = trimmed(text); take(digits, "0x"))
        return parse_plain<std::uint64_t>(digits, 16);
    if (!parse_number(text) || has_ambiguous_mark(text, '.'))
        return std::nullopt;
    return exact_integer(plain_spelling(text));
}

std::string number_text(double value) { return fmt::format("{}", value); }

std::string with_commas(std::uint64_t value)
{
    std::string text = std::to_string(value);
    for (auto end = text.size(); end > 3; end -= 3)
        text.insert(end - 3, ",");
    return text;
}

std::string duration_text(double seconds)
{
    struct Scale {
        const char* name;
        double seconds, from;
    };
    constexpr std::array<Scale, 6> units = {{{"years", 31557600, 2 * 31557600},
                                             {"days", 86400, 2 * 86400},
                                             {"h", 3600, 2 * 3600},
                                             {"min", 60, 120},
                                             {"s", 1, 0.9995},
                                             {"ms", 1e-3, 0.9995e-3}}};
    for (const auto& unit : units)
        if (seconds >= unit.from)
            return fmt::format("{:.3g} {}", seconds / unit.seconds, unit.name);
    return fmt::format("{:.3g} us", seconds * 1e6);
}

} // namespace gr::epicast
