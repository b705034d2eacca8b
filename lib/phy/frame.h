// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/types.h"

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

namespace gr::epicast
{

using Bytes = std::vector<std::uint8_t>;
using FrameKey = std::array<std::uint8_t, 32>;

/// Version 1 has the first two.
enum class FrameType : std::uint8_t { message, beacon, partial, time };
inline const Names<FrameType> frame_type_names = {{"message", FrameType::message},
                                                  {"beacon", FrameType::beacon},
                                                  {"partial", FrameType::partial},
                                                  {"time", FrameType::time}};

/// Which message a payload belongs to, and which piece of it that is.
struct MessageLabel {
    NodeId source = 0;
    std::uint32_t sequence = 0;
    std::uint16_t length = 0; ///< of the whole message, in bytes
    std::uint8_t fragment = 0;
};

struct Frame {
    FrameType type = FrameType::message;
    Bytes payload;
    /// Version 1. Fresh for each frame and independent between nodes, so that collisions
    /// collide.
    std::uint32_t nonce = 0;

    // Version 2.
    NodeId sender = 0;
    MessageLabel label;
    std::int64_t slot = 0; ///< as read from the air
    /// How far the sender may be from node 0's time. A frame rounds it up by under 9.1%.
    double uncertainty_s = 0;
};

/// A frame of a message that fits it whole.
Frame whole_frame(FrameType type, Bytes payload, NodeId sender, NodeId source);

struct FrameFormat {
    std::size_t payload_bytes = 32;
    unsigned version = 1;

    /// With the header and the tag.
    std::size_t encoded_bytes() const;
};

/// Turns frames into authenticated, whitened bytes of one length, and back.
/// docs/air-interface.md defines both versions.
class FrameCodec
{
public:
    FrameCodec(const FrameKey& key, std::uint64_t run_id, FrameFormat format);

    /// Throws input_error for a payload over the capacity, or a field that does not fit.
    Bytes encode(const Frame& frame, Slot slot, Channel channel) const;
    /// Nothing, unless encoded with this key and run for this slot and channel. Version 2
    /// can be read without knowing the slot.
    std::optional<Frame>
    decode(Bytes encoded, std::optional<Slot> slot, Channel channel) const;

    /// Derived from the network's key.
    struct Keys {
        FrameKey tag;
        FrameKey whitening;
    };

private:
    Keys d_keys;
    FrameFormat d_format;
};

} // namespace gr::epicast
