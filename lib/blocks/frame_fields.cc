// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/frame_fields.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

Pdu& set_frame(Pdu& pdu, const Frame& frame, unsigned version)
{
    pdu.set(keys().type, pmt::mp(frame_type_names.of(frame.type)))
        .set_data(frame.payload);
    if (version == 1)
        return pdu;
    if (frame.uncertainty_s > 0)
        pdu.set(keys().uncertainty_s, pmt::from_double(frame.uncertainty_s));
    return pdu.set_count(keys().sender, frame.sender)
        .set_count(keys().source, frame.label.source)
        .set_count(keys().sequence, frame.label.sequence)
        .set_count(keys().length, frame.label.length)
        .set_count(keys().fragment, frame.label.fragment);
}

Frame frame_in(const Pdu& pdu, FrameType type, NodeId source)
{
    const auto field = [&](const pmt::pmt_t& key, std::uint64_t otherwise) {
        return pdu.has(key) ? pdu.count(key) : otherwise;
    };
    Frame frame = whole_frame(type, pdu.bytes(), field(keys().sender, source),
                              field(keys().source, source));
    frame.label.sequence = field(keys().sequence, 0);
    frame.label.length = field(keys().length, frame.payload.size());
    frame.label.fragment = field(keys().fragment, 0);
    frame.uncertainty_s =
        pdu.has(keys().uncertainty_s) ? pdu.number(keys().uncertainty_s) : 0;
    return frame;
}

FrameType frame_type_in(const Pdu& pdu)
{
    const pmt::pmt_t name = pdu.get(keys().type);
    if (const auto type = frame_type_names.find(pmt::write_string(name)))
        return *type;
    throw input_error(
        "`type` must be message or beacon, or in frame version 2 partial or time");
}

} // namespace gr::epicast
