// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "blocks/stall_detector.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// The bytes of the message that a source is given. Throws input_error if it is not the
/// one that this run can carry.
Bytes accept_message(const pmt::pmt_t& message,
                     const Settings& settings,
                     NodeId node,
                     bool has_message);

Wait wait_for_message(NodeId node);

constexpr const char* no_message_fault =
    "the source was never given a message that it can send; connect a Message Source, or "
    "a block that gives PDUs, to its `message`";

} // namespace gr::epicast
