// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/random_stream.h"

#include <gnuradio/epicast/errors.h>

#include <sodium.h>

namespace gr::epicast
{
namespace
{

constexpr std::size_t chacha_block_bytes = 64;

void store(std::uint64_t value, unsigned char* bytes)
{
    for (unsigned k = 0; k < 8; ++k)
        bytes[k] = static_cast<unsigned char>(value >> (8 * k));
}

} // namespace

RandomStream::RandomStream(std::uint64_t seed, std::uint64_t node)
{
    // This also picks libsodium's fastest code for the processor.
    static const int status = sodium_init();
    if (status < 0)
        throw device_error("libsodium could not start");
    store(seed, d_key.data());
    store(node, d_nonce.data());
}

RandomStream RandomStream::from_entropy()
{
    RandomStream stream(0, 0);
    randombytes_buf(stream.d_key.data(), stream.d_key.size());
    return stream;
}

RandomStream RandomStream::sibling() const
{
    RandomStream other(0, 0);
    other.d_key = d_key;
    other.d_nonce = d_nonce;
    other.d_nonce.back() ^= 0x80U;
    return other;
}

void RandomStream::refill()
{
    static const std::array<unsigned char, sizeof(Block)> zeros{};
    crypto_stream_chacha20_xor_ic(reinterpret_cast<unsigned char*>(d_block.data()),
                                  zeros.data(), zeros.size(), d_nonce.data(), d_counter,
                                  d_key.data());
    d_counter += sizeof(Block) / chacha_block_bytes;
    d_used = 0;
}

} // namespace gr::epicast
