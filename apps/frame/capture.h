// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::epicast
{

struct Captured {
    bool started = false;
    bool succeeded = false;
    /// The last line of standard output and standard error together: a script's answer,
    /// or the exception that ended it.
    std::string last_line;
};

/// Runs a program to its end, with no shell. A name without a '/' is looked for on PATH.
Captured capture(const std::vector<std::string>& words);

} // namespace gr::epicast
