// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <array>
#include <cstddef>

namespace gr::epicast
{

/// A ChaCha20 key stream, read by the number or by the block. Usable as a standard random
/// engine.
class RandomStream
{
public:
    using result_type = std::uint64_t;
    using Block = std::array<std::uint32_t, 128>;

    /// The stream of one node in a simulation. Numbers from 2^32 up belong to no node.
    RandomStream(std::uint64_t seed, std::uint64_t node);
    /// A stream that nobody can predict, for use on air.
    static RandomStream from_entropy();
    /// An independent stream that follows from this one's seed.
    RandomStream sibling() const;

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return ~result_type{0}; }

    result_type operator()()
    {
        if (d_used == d_block.size())
            refill();
        d_used += 2;
        return d_block[d_used - 2] | result_type{d_block[d_used - 1]} << 32U;
    }

    /// Skips to the next block and uses it up. block() holds it until the next call.
    void take_block()
    {
        refill();
        d_used = d_block.size();
    }
    const Block& block() const { return d_block; }

private:
    void refill();

    std::array<unsigned char, 32> d_key{};
    std::array<unsigned char, 8> d_nonce{};
    std::uint64_t d_counter = 0;
    std::size_t d_used = std::tuple_size_v<Block>;
    Block d_block{};
};

} // namespace gr::epicast
