// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"

#include <deque>
#include <optional>

namespace gr::epicast
{

struct Message {
    NodeId source = 0;
    std::uint32_t sequence = 0;
    Bytes bytes;
};

/// The messages that wait at a source for its turns.
class MessageQueue
{
public:
    explicit MessageQueue(std::size_t capacity) : d_capacity(capacity) {}

    /// Throws input_error if the queue is full.
    void push(Bytes bytes);
    /// Sent anew in every turn, until push() is first called.
    void set_standing(Bytes bytes) { d_standing = std::move(bytes); }
    /// The sequence number of the next new message.
    void number_from(std::uint32_t sequence) { d_sequence = sequence; }

    bool has_message() const { return d_standing || !d_waiting.empty(); }
    /// Not counting the standing one.
    std::size_t size() const { return d_waiting.size(); }

    struct Turn {
        Bytes bytes;
        std::uint32_t sequence = 0;
        std::uint64_t attempt = 1;
    };

    /// Needs has_message(). A message keeps its place and number until it is settled.
    Turn begin_turn();
    void settle();

private:
    std::size_t d_capacity;
    std::deque<Bytes> d_waiting;
    std::optional<Bytes> d_standing;
    std::uint32_t d_sequence = 0;
    std::uint64_t d_attempts = 0; ///< at the message that is numbered d_sequence
    bool d_is_standing = false;   ///< that message is the standing one
};

} // namespace gr::epicast
