// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/source_message.h"

#include "blocks/scheduler.h"

#include <fmt/format.h>

#include <chrono>
#include <thread>

namespace gr::epicast
{

OfferedMessage::OfferedMessage(const pmt::pmt_t& message)
    : bytes(bytes_of_message(message))
{
    if (!pmt::is_pdu(message))
        return;
    const Pdu pdu(message);
    every_turn = pdu.flag(keys().every_turn);
    if (pdu.has(keys().for_node))
        for_node = pdu.count(keys().for_node);
}

void await_message(const std::function<bool()>& has_come)
{
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 500ms;
    while (!has_come() && std::chrono::steady_clock::now() < deadline) {
        scheduler::heed_stop();
        std::this_thread::sleep_for(1ms);
    }
}

bool judge_turn(NodeId source,
                const SuperframeEnded& ended,
                const Superframes& superframes,
                gr::logger& log)
{
    const MessageRecord& sent = ended.sent.value();
    const std::uint64_t attempt = sent.attempt.value_or(1);
    // At tries 1, 2, 4, 8..., so that a long jam does not fill the log.
    if (!sent.is_settled() && superframes.is_series() && (attempt & (attempt - 1)) == 0)
        log.warn("message {} of node {} is unconfirmed after try {}, and stays first in "
                 "its queue",
                 sent.sequence, source, attempt);
    return sent.confirmed.value_or(false);
}

void warn_of_unsent(NodeId source, std::size_t messages, gr::logger& log)
{
    if (messages > 0)
        log.warn("node {} ends with {} left in its queue, unsent or unconfirmed", source,
                 messages == 1 ? "1 message" : fmt::format("{} messages", messages));
}

Wait wait_for_message(NodeId node)
{
    return {Wait::Kind::outside,
            fmt::format("node {} waits for its message, on `message`", node)};
}

} // namespace gr::epicast
