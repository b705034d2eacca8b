// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/errors.h>
#include <string>
#include <string_view>

namespace gr::epicast
{

constexpr std::size_t kibibyte = 1024;
constexpr std::size_t mebibyte = 1024 * kibibyte;

/// The whole of a file, or of a pipe that has a writer. Throws input_error for a missing
/// file, a folder, a device, or more than `limit` bytes.
std::string read_bytes(const std::string& path, std::size_t limit);

/// As read_bytes, passed through decode_text.
std::string read_text(const std::string& path, std::size_t limit);

/// `path` made absolute: "~/" is the home folder, and a relative path starts in
/// `folder`, or in the working folder if that is empty.
std::string absolute_path(const std::string& path, const std::string& folder = "");

/// The absolute path of the folder that holds `path`.
std::string folder_of(const std::string& path);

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
