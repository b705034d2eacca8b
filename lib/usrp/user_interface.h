// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <exception>
#include <functional>
#include <string>

namespace gr::epicast
{

/// How work on a radio reports to its user.
struct UserInterface {
    /// Asked often; true ends the work.
    std::function<bool()> wants_to_stop;
    std::function<void(const std::string&)> tell;
    std::function<void(const std::string&)> warn;
    /// Offered a line on how the run is going, several times a second.
    std::function<void(const std::string&)> show_progress;
};

/// The user stopped the work before it was ready to begin.
class Stopped : public std::exception
{
};

/// Polls `done`; false if `seconds` pass first. Throws Stopped.
bool wait_for(const std::function<bool()>& done,
              double seconds,
              const UserInterface& user);

} // namespace gr::epicast
