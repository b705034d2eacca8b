// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "network/node_reports.h"
#include "network/sequencer.h"
#include "protocol/event.h"

#include <set>

namespace gr::epicast
{

/// What `status` messages tell of, besides an Event.
enum class Notice {
    joined,
    delivered,
    holds,
    superframe_ended,
    radio,
    jam,
    heard_from,
    measured,
    live_controls,
    overflow,
    fault,
    finished,
    stopped
};

Pdu status_pdu(const Event& event);
Pdu status_pdu(NodeId node, Notice notice);

/// Empty for a warning, which goes to the log.
std::optional<Pdu> status_pdu(NodeId node, const NodeReport& report);
/// The reverse; empty for a notice that is no such report.
std::optional<NodeReport> report_in(const Pdu& status);

/// A status message holds one or the other. Both throw input_error for a malformed one.
std::optional<Event> event_in(const Pdu& status);
Notice notice_in(const Pdu& status);

void set_heard(Pdu& pdu, Heard heard);
Heard heard_in(const Pdu& pdu);

// Plain vectors, as pmt.to_python() takes neither a u64vector nor a list.
/// Of (slot, channel) tuples.
pmt::pmt_t cells_to_pmt(const std::vector<Cell>& cells);
std::vector<Cell> cells_from_pmt(const pmt::pmt_t& vector);

/// Of symbols.
pmt::pmt_t names_to_pmt(const std::set<std::string>& names);
std::set<std::string> names_from_pmt(const pmt::pmt_t& vector);

Pdu time_advance_pdu(const TimeAdvance& advance);
TimeAdvance time_advance_in(const Pdu& pdu);

} // namespace gr::epicast
