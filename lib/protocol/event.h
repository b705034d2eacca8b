// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

namespace gr::epicast
{

/// One thing that a node did or became.
struct Event {
    enum class Kind : std::uint8_t {
        send_message,
        send_beacon,
        listen,
        informed,
        helper,
        halted
    };

    /// The slot it happened in; a change made by a step's rule carries the step's last
    /// slot, idle ones included. So `slot + 1` slots have elapsed when it takes effect.
    Slot slot = 0;
    NodeId node = 0;
    Kind kind = Kind::listen;
    Channel channel = 0;          ///< of a send or a listen
    Heard heard = Heard::silence; ///< of a listen
};

} // namespace gr::epicast
