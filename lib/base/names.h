// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gr::epicast
{

/// The one table of a set of names, for reading, writing and listing them.
template <typename T>
struct Names {
    std::vector<std::pair<const char*, T>> entries;

    Names(std::initializer_list<std::pair<const char*, T>> list) : entries(list) {}

    const char* of(T value) const
    {
        for (const auto& entry : entries)
            if (entry.second == value)
                return entry.first;
        throw std::logic_error("a value is missing from its table of names");
    }
    std::optional<T> find(std::string_view name) const
    {
        for (const auto& entry : entries)
            if (entry.first == name)
                return entry.second;
        return std::nullopt;
    }
    std::vector<std::string> all() const
    {
        std::vector<std::string> names;
        for (const auto& entry : entries)
            names.emplace_back(entry.first);
        return names;
    }
};

} // namespace gr::epicast
