// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/errors.h>

#include <string>

namespace gr::epicast
{

/// "FILE:LINE", as editors understand it.
inline std::string location(const std::string& file, std::size_t line)
{
    return file + ":" + std::to_string(line);
}

/// Calls `action`, and puts `origin`, unless empty, before any input_error's message.
template <typename Action>
auto located_at(const std::string& origin, const Action& action)
{
    try {
        return action();
    } catch (const input_error& error) {
        if (origin.empty())
            throw;
        throw input_error(origin + ": " + error.what());
    }
}

} // namespace gr::epicast
