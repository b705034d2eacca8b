// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/message_queue.h"
#include "protocol/event.h"
#include "protocol/held_fragments.h"
#include "scenario/settings.h"

#include <map>

namespace gr::epicast
{

/// What a node holds of one superframe's message. It turns that into frames, and frames
/// into it.
class MessageBuffer
{
public:
    /// `settings` must outlive it.
    MessageBuffer(const Settings& settings, NodeId node, NodeId source)
        : d_settings(&settings), d_node(node), d_source(source)
    {
    }

    /// For the source.
    void fill(Message message);
    /// Once it is whole.
    const std::optional<Message>& message() const { return d_message; }

    /// Empty if the frame can belong to this superframe's message. Otherwise its sender
    /// runs another scenario, and this says how that shows.
    std::string mismatch(const Frame& frame) const;
    /// Takes a frame with no mismatch. Returns its fragment, if the message is long.
    std::optional<Fragment> add(const Frame& frame);

    /// The frame for a send of the protocol's.
    Frame frame_for(const Event& send) const;

private:
    std::size_t capacity() const { return d_settings->radio.payload_bytes; }

    const Settings* d_settings;
    NodeId d_node;
    NodeId d_source;
    std::optional<MessageLabel> d_label;
    std::map<std::uint8_t, Bytes> d_fragments;
    std::optional<Message> d_message;
};

} // namespace gr::epicast
