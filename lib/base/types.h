// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <limits>

namespace gr::epicast
{

/// Slots, channels and nodes are all counted from 0.
using Slot = std::uint64_t;
using Channel = std::uint64_t;
using NodeId = std::uint32_t;

constexpr Slot never = std::numeric_limits<Slot>::max();
/// The jammer, where a node's index is expected.
constexpr NodeId jammer_radio = std::numeric_limits<NodeId>::max();

/// One channel in one slot.
struct Cell {
    Slot slot = 0;
    Channel channel = 0;

    bool operator==(const Cell& other) const
    {
        return slot == other.slot && channel == other.channel;
    }
    bool operator<(const Cell& other) const
    {
        return slot != other.slot ? slot < other.slot : channel < other.channel;
    }
};

/// A long message is coded into this many fragments, of which any k restore it.
constexpr unsigned coded_fragments = 256;
/// The greatest k.
constexpr unsigned fragment_limit = 128;

/// What a listener makes of one slot on one channel.
enum class Heard : std::uint8_t { silence = 0, message = 1, beacon = 2, noise = 3 };

constexpr bool is_frame(Heard heard)
{
    return heard == Heard::message || heard == Heard::beacon;
}

} // namespace gr::epicast
