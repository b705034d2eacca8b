// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace gr::epicast
{

/// As traces and status messages spell them, in the order of the enumerators.
constexpr std::array kind_names = {"send_message", "send_beacon", "listen",
                                   "informed",     "helper",      "halted"};
constexpr std::array heard_names = {"silence", "message", "beacon", "noise"};

inline const char* name_of(Event::Kind kind)
{
    return kind_names.at(static_cast<std::size_t>(kind));
}

inline const char* name_of(Heard heard)
{
    return heard_names.at(static_cast<std::size_t>(heard));
}

template <typename Enum, typename Names>
std::optional<Enum> enumerator_named(const Names& names, std::string_view name)
{
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
        return std::nullopt;
    return static_cast<Enum>(found - names.begin());
}

} // namespace gr::epicast
