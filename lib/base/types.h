// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <limits>

namespace gr::epicast
{

/// Slots, channels and nodes are all counted from 0. Node 0 is the source.
using Slot = std::uint64_t;
using Channel = std::uint64_t;
using NodeId = std::uint32_t;

constexpr Slot never = std::numeric_limits<Slot>::max();

/// What a listener makes of one slot on one channel.
enum class Heard : std::uint8_t { silence, message, beacon, noise };

} // namespace gr::epicast
