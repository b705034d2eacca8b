// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"

#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// 1e9 rather than 1e+09.
std::string bound_text(double bound)
{
    const auto text = fmt::format("{:.7g}", bound);
    const auto e = text.find('e');
    return e == text.npos
               ? text
               : text.substr(0, e + 1) + std::to_string(std::stoi(text.substr(e + 1)));
}

std::string range_text(const Range& range)
{
    return range.open_below
               ? "above " + bound_text(range.min) + " and up to " + bound_text(range.max)
               : "from " + bound_text(range.min) + " to " + bound_text(range.max);
}

/// Limits that are there to stop overflow read better as powers.
std::string bound_text(std::uint64_t bound)
{
    if (bound == UINT64_MAX)
        return "2^64 - 1";
    for (int power = 32; power < 64; ++power)
        if (bound == std::uint64_t{1} << power)
            return "2^" + std::to_string(power);
    const auto digits = std::to_string(bound);
    if (digits.size() > 7 && digits.find_first_not_of('0', 1) == std::string::npos)
        return digits.substr(0, 1) + "e" + std::to_string(digits.size() - 1);
    return with_commas(bound);
}

/// A key's name ends in its unit.
Unit unit_of(std::string_view name)
{
    if (ends_with(name, "_hz") || ends_with(name, "sample_rate"))
        return Unit::hertz;
    if (ends_with(name, "_us"))
        return Unit::microseconds;
    if (ends_with(name, "_s"))
        return Unit::seconds;
    return ends_with(name, "_db") ? Unit::decibels : Unit::none;
}

/// "[1, 2.5]",  "(1, 2.5)", "1, 2.5" or "1; 2,5". Lists in a list are joined.
std::optional<std::vector<double>>
parse_list(std::string_view text, const Range& range, Unit unit)
{
    const char separator = text.find(';') == std::string_view::npos ? ',' : ';';
    std::string lines;
    for (const char c : text)
        if (std::string_view("[]()\n").find(c) == std::string_view::npos)
            lines += c == separator ? '\n' : c;
    std::vector<double> values;
    for (auto rest = trimmed(lines); !rest.empty();) {
        const auto value = parse_number(without_unit(take_line(rest), unit));
        if (!value || !range.holds(*value))
            return std::nullopt;
        values.push_back(*value);
    }
    return values;
}

struct ValueText {
    std::string operator()(std::monostate) const { return ""; }
    std::string operator()(bool value) const { return value ? "true" : "false"; }
    std::string operator()(std::uint64_t value) const { return std::to_string(value); }
    std::string operator()(double value) const { return number_text(value); }
    std::string operator()(const std::string& value) const { return value; }
    std::string operator()(const std::vector<double>& values) const
    {
        std::vector<std::string> texts(values.size());
        std::transform(values.begin(), values.end(), texts.begin(), number_text);
        return "[" + joined(texts, ", ") + "]";
    }
};

} // namespace

std::string value_text(const Value& value) { return std::visit(ValueText{}, value); }

Key& Keys::add(Key key)
{
    key.can_be_unset = std::holds_alternative<std::monostate>(key.get());
    return d_keys.emplace_back(std::move(key));
}

Key& Keys::add_integer(const char* name,
                       std::uint64_t min,
                       std::uint64_t max,
                       const char* help,
                       std::function<void(std::uint64_t)> set,
                       std::function<Value()> get)
{
    const auto parse = [min, max, unit = unit_of(name),
                        set = std::move(set)](std::string_view text) {
        const auto value = parse_integer(without_unit(text, unit));
        if (!value || *value < min || *value > max)
            return false;
        set(*value);
        return true;
    };
    return add({name, Key::Type::integer,
                "a whole number from " + bound_text(min) + " to " + bound_text(max), help,
                parse, std::move(get)});
}

Key& Keys::add_number(const char* name,
                      Range range,
                      const char* help,
                      std::function<void(double)> set,
                      std::function<Value()> get)
{
    const auto parse = [range, unit = unit_of(name),
                        set = std::move(set)](std::string_view text) {
        const auto value = parse_number(without_unit(text, unit));
        if (!value || !range.holds(*value))
            return false;
        set(*value);
        return true;
    };
    return add({name, Key::Type::number, "a number " + range_text(range), help, parse,
                std::move(get)});
}

Key& Keys::add_choice(const char* name,
                      std::vector<std::string> names,
                      const char* help,
                      std::function<void(const std::string&)> set,
                      std::function<Value()> get)
{
    const auto parse = [names, set = std::move(set)](std::string_view text) {
        const auto found = std::find(names.begin(), names.end(), canonical_name(text));
        if (found != names.end())
            set(*found);
        return found != names.end();
    };

    return add({name, Key::Type::choice, "one of " + joined(names, ", "), help, parse,
                std::move(get), std::move(names)});
}

Key& Keys::numbers(const char* name,
                   std::vector<double>& field,
                   Range range,
                   const char* help)
{
    const auto parse = [range, unit = unit_of(name), &field](std::string_view text) {
        const auto values = parse_list(text, range, unit);
        if (values)
            field = *values;
        return values.has_value();
    };
    return add({name, Key::Type::numbers, "a list of numbers " + range_text(range), help,
                parse, [&field] { return field.empty() ? Value() : Value(field); }});
}

Key& Keys::flag(const char* name, bool& field, const char* help)
{
    const auto parse = [&field](std::string_view text) {
        const auto word = canonical_name(text);
        field = word == "true" || word == "yes" || word == "on" || word == "1";
        return field || word == "false" || word == "no" || word == "off" || word == "0";
    };
    return add({name, Key::Type::flag, "true or false", help, parse,
                [&field] { return Value(field); }});
}

Key& Keys::text(const char* name, std::string& field, const char* help)
{
    const auto parse = [&field](std::string_view text) {
        field = text;
        return true;
    };
    return add({name, Key::Type::text, "text", help, parse,
                [&field] { return field.empty() ? Value() : Value(field); }});
}

Key& Keys::path(const char* name, std::string& field, const char* help)
{
    Key& key = text(name, field, help);
    key.type = Key::Type::path;
    key.accepts = "a path";
    return key;
}

} // namespace gr::epicast
