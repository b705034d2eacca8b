// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/installation.h"

namespace gr::epicast
{

/// The answer to one question about the installation.
struct Finding {
    /// Advice is for what the program itself does not need, such as the user's own
    /// Python scripts.
    enum class Severity { ok, advice, fault };

    std::string subject;
    Severity severity = Severity::ok;
    std::string found;
    std::string cure;
};

/// Checks the library, Python, GRC and the virtual USRP. It looks for no radio.
std::vector<Finding> check_installation(const Installation& parts);

} // namespace gr::epicast
