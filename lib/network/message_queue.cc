// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/message_queue.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

void MessageQueue::push(Bytes bytes)
{
    if (d_waiting.size() >= d_capacity)
        throw input_error(
            fmt::format("the queue is full, so these {} bytes are not sent. It holds "
                        "message.queue_length = {} messages, and a source sends one in "
                        "each of its turns",
                        bytes.size(), d_capacity));
    d_standing.reset();
    d_waiting.push_back(std::move(bytes));
}

MessageQueue::Turn MessageQueue::begin_turn()
{
    // Nodes may have a standing message that was given up, so its number is spent.
    if (d_attempts > 0 && d_is_standing && !d_waiting.empty())
        settle();
    d_is_standing = d_waiting.empty();
    return {d_is_standing ? d_standing.value() : d_waiting.front(), d_sequence,
            ++d_attempts};
}

void MessageQueue::settle()
{
    if (!d_is_standing)
        d_waiting.pop_front();
    d_attempts = 0;
    ++d_sequence;
}

} // namespace gr::epicast
