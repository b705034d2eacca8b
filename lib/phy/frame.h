// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

namespace gr::epicast
{

using Bytes = std::vector<std::uint8_t>;
using FrameKey = std::array<std::uint8_t, 32>;

enum class FrameType : std::uint8_t { message, beacon };

struct Frame {
    FrameType type = FrameType::message;
    Bytes payload;
    /// Fresh for each frame and independent between nodes, so that collisions collide.
    std::uint32_t nonce = 0;
};

/// Turns frames into authenticated, whitened bytes of one length, and back.
class FrameCodec
{
public:
    /// Nonce, header and tag.
    static constexpr std::size_t overhead_bytes = 4 + 2 + 8;

    FrameCodec(const FrameKey& key, std::uint64_t run_id, std::size_t payload_bytes);

    /// Throws input_error if the payload is over the capacity.
    Bytes encode(const Frame& frame, Slot slot, Channel channel) const;
    /// Nothing, unless encoded with this key and run for this slot and channel.
    std::optional<Frame> decode(Bytes encoded, Slot slot, Channel channel) const;

private:
    FrameKey d_tag_key;
    FrameKey d_whitening_key;
    std::size_t d_capacity;
};

} // namespace gr::epicast
