// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/source_message.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

namespace gr::epicast
{

Bytes accept_message(const pmt::pmt_t& message,
                     const Settings& settings,
                     NodeId node,
                     bool has_message)
{
    Bytes bytes = bytes_of_message(message);
    const NodeId source = settings.protocol.broadcast.source;
    if (node != source)
        throw input_error(
            fmt::format("node {} is not the source; node {} is", node, source));
    if (has_message)
        throw input_error(fmt::format(
            "a run carries one message, and node {} has it; these {} bytes are not sent",
            node, bytes.size()));
    if (bytes.size() > settings.radio.payload_bytes)
        throw input_error(fmt::format(
            "the message has {} bytes, and the capacity, radio.payload_bytes, is {}",
            bytes.size(), settings.radio.payload_bytes));
    return bytes;
}

Wait wait_for_message(NodeId node)
{
    return {Wait::Kind::outside,
            fmt::format("node {} waits for its message, on `message`", node)};
}

} // namespace gr::epicast
