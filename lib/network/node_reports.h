// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/message_queue.h"
#include "network/sequencer.h"
#include "results/result.h"

#include <variant>

namespace gr::epicast
{

// What a SuperframeNode tells of itself, besides its events.

struct Joined {
    Slot slot = 0; ///< the first in which it takes part
};

/// It has the whole of a superframe's message.
struct MessageHeld {
    std::uint64_t superframe = 0;
    Slot elapsed = 0;
    Message message;
    bool is_new = false; ///< neither a repeat, nor the empty message of an idle turn
};

/// It has decoded a first frame of this sender in the superframe.
struct HeardFrom {
    NodeId sender = 0;
};

/// It has halted or given up, and sleeps until the next.
struct SuperframeEnded {
    std::uint64_t superframe = 0;
    /// From a source that had a message.
    std::optional<MessageRecord> sent;
    Bytes bytes;
};

struct NodeWarning {
    std::string text;
};

using NodeReport = std::variant<Sequencer::Settled,
                                Joined,
                                MessageHeld,
                                HeardFrom,
                                RadioRecord,
                                SuperframeEnded,
                                NodeWarning>;

} // namespace gr::epicast
