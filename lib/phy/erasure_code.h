// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"

#include <map>

namespace gr::epicast
{

constexpr std::size_t max_message_bytes = 4096;

/// k: how many fragments of `size` bytes restore a message. An empty one takes one.
constexpr unsigned fragments_needed(std::size_t message_bytes, std::size_t size)
{
    return message_bytes <= size
               ? 1
               : static_cast<unsigned>((message_bytes + size - 1) / size);
}

/// One of the 256 fragments of a systematic Cauchy Reed-Solomon code over GF(256). Those
/// under k are the message itself, padded with zeros.
Bytes encode_fragment(const Bytes& message, std::size_t size, std::uint8_t number);

/// Takes k fragments of one size, by number.
Bytes decode_fragments(const std::map<std::uint8_t, Bytes>& fragments,
                       std::size_t message_bytes);

} // namespace gr::epicast
