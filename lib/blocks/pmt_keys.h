// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pmt/pmt.h>

namespace gr::epicast
{

/// Every port, tag and dictionary key, interned once. docs/ports.md describes them.
struct PmtKeys {
    using Key = const pmt::pmt_t;

    Key message = pmt::mp("message");
    Key send = pmt::mp("send");
    Key frame = pmt::mp("frame");
    Key listen = pmt::mp("listen");
    Key slot = pmt::mp("slot");
    Key time = pmt::mp("time");
    Key detection = pmt::mp("detection");
    Key heard = pmt::mp("heard");
    Key delivered = pmt::mp("delivered");
    Key confirmed = pmt::mp("confirmed");
    Key status = pmt::mp("status");
    Key declare = pmt::mp("declare");
    Key demand = pmt::mp("demand");
    Key stop = pmt::mp("stop");
    Key faults = pmt::mp("faults");
    Key result = pmt::mp("result");
    Key pdus = pmt::mp("pdus");
    Key supervisor = pmt::mp("supervisor");
    Key step = pmt::mp("step");

    Key node = pmt::mp("node");
    Key channel = pmt::mp("channel");
    Key type = pmt::mp("type");
    Key event = pmt::mp("event");
    Key now = pmt::mp("now");
    Key end = pmt::mp("end");
    Key fault = pmt::mp("fault");
    Key jammed = pmt::mp("jammed");
    Key measured = pmt::mp("measured");
    Key live_controls = pmt::mp("live_controls");
    Key overflow = pmt::mp("overflow");
    Key lost = pmt::mp("lost");
    Key overloaded = pmt::mp("overloaded");
    Key power_db = pmt::mp("power_db");
    Key snr_db = pmt::mp("snr_db");
    Key cfo_hz = pmt::mp("cfo_hz");
    Key delay_s = pmt::mp("delay_s");
    Key time_s = pmt::mp("time_s");
    Key sender = pmt::mp("sender");
    Key sequence = pmt::mp("sequence");
    Key source = pmt::mp("source");
    Key length = pmt::mp("length");
    Key fragment = pmt::mp("fragment");
    Key superframe = pmt::mp("superframe");
    Key attempt = pmt::mp("attempt");
    Key for_node = pmt::mp("for_node");
    Key every_turn = pmt::mp("every_turn");
    Key uncertainty_s = pmt::mp("uncertainty_s");
    Key offset = pmt::mp("offset");
    Key radio = pmt::mp("radio");
    Key until = pmt::mp("until");
    Key bursts = pmt::mp("bursts");
    Key listens = pmt::mp("listens");
    Key wake = pmt::mp("wake");

    Key tx_time = pmt::mp("tx_time");
    Key packet_len = pmt::mp("packet_len");
    Key rx_time = pmt::mp("rx_time");
    Key rx_rate = pmt::mp("rx_rate");
    Key rx_len = pmt::mp("rx_len");
    Key next_slot = pmt::mp("next_slot");

    Key event_code = pmt::mp("event_code");
    Key time_spec = pmt::mp("time_spec");
    Key time_error = pmt::mp("time_error");
    Key underflow = pmt::mp("underflow");
    Key underflow_in_packet = pmt::mp("underflow_in_packet");
};

inline const PmtKeys& keys()
{
    static const PmtKeys interned;
    return interned;
}

} // namespace gr::epicast
