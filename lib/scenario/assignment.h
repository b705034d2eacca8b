// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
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

} // namespace gr::epicast
