// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace gr::epicast
{

/// A key and the text that a user gave for it.
struct Assignment {
    std::string key;
    std::string text;
    /// "FILE:LINE" if it came from a file, for messages.
    std::string origin;
};

using Assignments = std::vector<Assignment>;

struct Settings;

/// What a key holds; the first alternative stands for unset.
using Value = std::variant<std::monostate,
                           bool,
                           std::uint64_t,
                           double,
                           std::string,
                           std::vector<double>>;

/// Text that sets a key to `value`.
std::string value_text(const Value& value);

/// One setting, tied to its field in one Settings object.
struct Key {
    enum class Type { integer, number, numbers, flag, choice, text, path };

    std::string name;
    Type type = Type::text;
    std::string accepts; ///< as in "a whole number from 2 to 64"
    std::string help;
    std::function<bool(std::string_view)> parse; ///< false if the text is not accepted
    std::function<Value()> get;
    std::vector<std::string> choices;
    bool can_be_unset = false; ///< its default is "unset", or depends on other keys

    bool takes_any_text() const { return type == Type::text || type == Type::path; }
    bool means_unset(std::string_view text) const;
    /// Throws input_error, naming the key, for text that it does not accept.
    void set(std::string_view text) const;
};

/// The numbers that a key accepts.
struct Range {
    double min = 0;
    double max = 0;
    bool open_below = false;

    static Range above(double min, double max) { return {min, max, true}; }
    bool holds(double x) const { return (open_below ? x > min : x >= min) && x <= max; }
};

/// Every key of a scenario. This one table reads files, options and overrides, and
/// writes the settings into results. key_table.cc fills it.
class Keys
{
public:
    /// The keys read and write `settings`, which must outlive them.
    explicit Keys(Settings& settings);
    /// An empty table, for checking values that are not a scenario's.
    Keys() = default;

    const std::vector<Key>& all() const { return d_keys; }
    /// Letter case, and '-' or ' ' for '_', do not matter. Throws input_error for an
    /// unknown name, suggesting the one that was probably meant.
    const Key& find(std::string_view name) const;

    // A field of type T or std::optional<T> may stand for an integer or a number.

    template <typename Field>
    Key& integer(const char* name,
                 Field& field,
                 std::uint64_t min,
                 std::uint64_t max,
                 const char* help)
    {
        return add_integer(
            name, min, max, help, [&field](std::uint64_t x) { field = x; },
            [&field] { return value_of<std::uint64_t>(field); });
    }

    template <typename Field>
    Key& number(const char* name, Field& field, Range range, const char* help)
    {
        return add_number(
            name, range, help, [&field](double x) { field = x; },
            [&field] { return value_of<double>(field); });
    }

    template <typename T>
    Key& choice(const char* name, T& field, const Names<T>& names, const char* help)
    {
        return add_choice(
            name, names.all(), help,
            [&field, &names](const std::string& text) { field = *names.find(text); },
            [&field, &names] { return Value(std::string(names.of(field))); });
    }

    Key&
    numbers(const char* name, std::vector<double>& field, Range range, const char* help);
    Key& flag(const char* name, bool& field, const char* help);
    Key& text(const char* name, std::string& field, const char* help);
    /// Relative to the scenario file that names it; the field gets the absolute path.
    Key& path(const char* name, std::string& field, const char* help);

private:
    template <typename As, typename T>
    static Value value_of(const T& field)
    {
        return static_cast<As>(field);
    }
    template <typename As, typename T>
    static Value value_of(const std::optional<T>& field)
    {
        return field ? value_of<As>(*field) : Value();
    }

    Key& add(Key key);
    Key& add_integer(const char* name,
                     std::uint64_t min,
                     std::uint64_t max,
                     const char* help,
                     std::function<void(std::uint64_t)> set,
                     std::function<Value()> get);
    Key& add_number(const char* name,
                    Range range,
                    const char* help,
                    std::function<void(double)> set,
                    std::function<Value()> get);
    Key& add_choice(const char* name,
                    std::vector<std::string> names,
                    const char* help,
                    std::function<void(const std::string&)> set,
                    std::function<Value()> get);

    std::vector<Key> d_keys;
};

/// The canonical form of a name: lower case, with '_' for '-' and ' '.
std::string canonical_name(std::string_view name);

/// The value that `text` names, in any letter case. Throws input_error, listing the
/// names.
template <typename T>
T value_named(const Names<T>& names, const char* what, std::string_view text)
{
    T value{};
    Keys().choice(what, value, names, "").set(text);
    return value;
}

} // namespace gr::epicast
