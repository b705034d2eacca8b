// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "blocks/stall_detector.h"
#include "network/node_reports.h"

#include <gnuradio/logger.h>

#include <functional>

namespace gr::epicast
{

// What the protocol block and the network block share as sources.

/// A message on a `message` port.
struct OfferedMessage {
    /// Throws input_error for one that holds no bytes.
    explicit OfferedMessage(const pmt::pmt_t& message);

    Bytes bytes;
    std::optional<std::uint64_t> for_node;
    bool every_turn = false;
};

/// Virtual time outruns the blocks that give messages. This calls `has_come` until it is
/// true, or for half a second.
void await_message(const std::function<bool()>& has_come);

/// Logs a message that will be repeated. True if it is confirmed.
bool judge_turn(NodeId source,
                const SuperframeEnded& ended,
                const Superframes& superframes,
                gr::logger& log);

void warn_of_unsent(NodeId source, std::size_t messages, gr::logger& log);

Wait wait_for_message(NodeId node);

constexpr const char* no_message_fault =
    "the source was never given a message that it can send; connect a Message Source, or "
    "a block that gives PDUs, to its `message`";

} // namespace gr::epicast
