// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/declaration.h"
#include "blocks/pdu.h"
#include "protocol/event.h"

namespace gr::epicast
{

/// What `status` messages tell of, besides an Event.
enum class Notice { joined, delivered, overflow, fault, finished, stopped };

Pdu status_pdu(const Event& event);
Pdu status_pdu(NodeId node, Notice notice);

/// A status message holds one or the other. Both throw input_error for a malformed one.
std::optional<Event> event_in(const Pdu& status);
Notice notice_in(const Pdu& status);

void set_heard(Pdu& pdu, Heard heard);
Heard heard_in(const Pdu& pdu);

Pdu declaration_pdu(const Declaration& declaration);
Declaration declaration_in(const Pdu& pdu);

} // namespace gr::epicast
