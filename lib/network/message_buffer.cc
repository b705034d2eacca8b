// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/message_buffer.h"

#include "phy/erasure_code.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

bool carries_message(const Frame& frame)
{
    return frame.type == FrameType::message || frame.type == FrameType::partial;
}

} // namespace

void MessageBuffer::fill(Message message)
{
    d_label = {d_source, message.sequence,
               static_cast<std::uint16_t>(message.bytes.size())};
    d_message = std::move(message);
}

std::string MessageBuffer::mismatch(const Frame& frame) const
{
    if (!carries_message(frame) || d_settings->radio.frame_version == 1)
        return "";
    const MessageLabel& label = frame.label;
    if (label.source != d_source)
        return fmt::format("it takes node {} for the source, and not node {}; check "
                           "network.sources and superframe.slots",
                           label.source, d_source);
    if (d_label &&
        (label.sequence != d_label->sequence || label.length != d_label->length))
        return "it sends another message in the same superframe; check superframe.slots";
    const bool is_long = label.length > capacity();
    if (is_long && label.length > d_settings->radio.message_bytes)
        return fmt::format("its message has {} bytes, and radio.message_bytes is {}",
                           label.length, d_settings->radio.message_bytes);
    const bool is_whole = is_long ? frame.payload.size() == capacity()
                                  : frame.payload.size() == label.length &&
                                        frame.type == FrameType::message;
    return is_whole ? "" : "its frames do not hold what they say";
}

std::optional<Fragment> MessageBuffer::add(const Frame& frame)
{
    if (!carries_message(frame))
        return std::nullopt;
    const MessageLabel& label = frame.label;
    if (label.length <= capacity()) {
        if (!d_message)
            fill({d_source, label.sequence, frame.payload});
        return std::nullopt;
    }
    const Fragment fragment{label.fragment, fragments_needed(label.length, capacity())};
    if (!d_message) {
        d_label = label;
        d_fragments.emplace(fragment.number, frame.payload);
        if (d_fragments.size() == fragment.needed)
            fill({d_source, label.sequence, decode_fragments(d_fragments, label.length)});
    }
    return fragment;
}

Frame MessageBuffer::frame_for(const Event& send) const
{
    const bool is_informed = send.kind == Event::Kind::send_message;
    if (!is_informed && !send.fragment)
        return whole_frame(FrameType::beacon, {}, d_node, d_source);
    Frame frame{is_informed ? FrameType::message : FrameType::partial,
                {},
                0,
                d_node,
                d_label.value()};
    frame.label.fragment = send.fragment.value_or(0);
    if (!send.fragment)
        frame.payload = d_message.value().bytes;
    else if (is_informed)
        frame.payload =
            encode_fragment(d_message.value().bytes, capacity(), *send.fragment);
    else
        frame.payload = d_fragments.at(*send.fragment);
    return frame;
}

} // namespace gr::epicast
