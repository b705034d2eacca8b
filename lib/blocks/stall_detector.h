// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace gr::epicast
{

/// What keeps a block from going on.
struct Wait {
    enum class Kind {
        nothing,
        outside, ///< a message or samples that may come at any time
        network  ///< what another block of the network owes it
    };
    Kind kind = Kind::nothing;
    std::string text; ///< with the block, the port and the cure
};

/// Tells a network that cannot go on from one that is slow. It counts only the ticks at
/// which every thread was idle, so neither a busy machine nor a slow block is taken for a
/// stall.
class StallDetector
{
public:
    static constexpr std::chrono::milliseconds period{100};
    static constexpr unsigned max_flushes = 6;

    enum class Action {
        none,
        flush,     ///< push on samples that a stock block may hold back
        tell_wait, ///< of one from outside
        tell_busy, ///< of a block that does not return
        end
    };

    /// `samples` and `messages` are counts that grow with any progress.
    Action
    tick(std::uint64_t samples, std::uint64_t messages, bool all_idle, Wait::Kind wait);

private:
    std::uint64_t d_samples = 0;
    std::uint64_t d_messages = 0;
    unsigned d_ticks = 0;      ///< since anything moved, or the last flush
    unsigned d_idle_ticks = 0; ///< since the last progress
    unsigned d_flushes = 0;    ///< since the last message
};

} // namespace gr::epicast
