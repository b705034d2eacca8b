// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/user_interface.h"

#include <chrono>
#include <thread>

namespace gr::epicast
{

bool wait_for(const std::function<bool()>& done,
              double seconds,
              const UserInterface& user)
{
    using Clock = std::chrono::steady_clock;
    const auto began = Clock::now();
    while (!done()) {
        if (user.wants_to_stop())
            throw Stopped();
        if (Clock::now() - began > std::chrono::duration<double>(seconds))
            return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

} // namespace gr::epicast
