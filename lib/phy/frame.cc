// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/frame.h"

#include <gnuradio/epicast/errors.h>

#include <boost/endian/conversion.hpp>
#include <sodium.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace gr::epicast
{
namespace
{

// An encoded frame is: nonce, header, payload padded with zeros, tag.
constexpr std::size_t header_at = 4;
constexpr std::size_t payload_at = 6;
constexpr std::size_t tag_bytes = FrameCodec::overhead_bytes - payload_at;

// The header holds the length in bits 0-8, the type in bit 9, and then the version.
constexpr unsigned length_mask = 0x1ff;
constexpr unsigned beacon_bit = 0x200;
constexpr unsigned version_shift = 10;
constexpr unsigned version = 1;

/// Slot, channel and nonce.
using CipherNonce = std::array<std::uint8_t, crypto_stream_xchacha20_NONCEBYTES>;
using Digest = std::array<std::uint8_t, crypto_generichash_BYTES_MIN>;

FrameKey derive(const FrameKey& key, std::uint64_t run_id, std::string_view purpose)
{
    if (sodium_init() < 0) {
        throw device_error("libsodium could not start");
    }
    Bytes input(sizeof run_id + purpose.size());
    boost::endian::store_little_u64(input.data(), run_id);
    std::copy(purpose.begin(), purpose.end(), input.begin() + sizeof run_id);
    FrameKey derived;
    crypto_generichash(derived.data(), derived.size(), input.data(), input.size(),
                       key.data(), key.size());
    return derived;
}

CipherNonce cipher_nonce(const Bytes& encoded, Slot slot, Channel channel)
{
    CipherNonce nonce{};
    boost::endian::store_little_u64(&nonce[0], slot);
    boost::endian::store_little_u64(&nonce[8], channel);
    std::copy_n(encoded.begin(), header_at, &nonce[16]);
    return nonce;
}

/// XORs all but the nonce with a key stream, and so undoes itself.
void whiten(Bytes& encoded, const CipherNonce& nonce, const FrameKey& key)
{
    crypto_stream_xchacha20_xor(&encoded[header_at], &encoded[header_at],
                                encoded.size() - header_at, nonce.data(), key.data());
}

Digest digest_of(const Bytes& plain, const CipherNonce& nonce, const FrameKey& key)
{
    Digest digest;
    crypto_generichash_state state;
    crypto_generichash_init(&state, key.data(), key.size(), digest.size());
    crypto_generichash_update(&state, nonce.data(), nonce.size());
    crypto_generichash_update(&state, &plain[header_at],
                              plain.size() - header_at - tag_bytes);
    crypto_generichash_final(&state, digest.data(), digest.size());
    return digest;
}

} // namespace

FrameCodec::FrameCodec(const FrameKey& key,
                       std::uint64_t run_id,
                       std::size_t payload_bytes)
    : d_tag_key(derive(key, run_id, "epicast tag")),
      d_whitening_key(derive(key, run_id, "epicast scramble")), d_capacity(payload_bytes)
{
}

Bytes FrameCodec::encode(const Frame& frame, Slot slot, Channel channel) const
{
    if (frame.payload.size() > d_capacity) {
        throw input_error(
            "the message is too long: it has " + std::to_string(frame.payload.size()) +
            " bytes, and radio.payload_bytes is " + std::to_string(d_capacity));
    }
    const unsigned header = frame.payload.size() | version << version_shift |
                            (frame.type == FrameType::beacon ? beacon_bit : 0);
    Bytes encoded(d_capacity + overhead_bytes);
    boost::endian::store_little_u32(encoded.data(), frame.nonce);
    boost::endian::store_little_u16(&encoded[header_at], header);
    std::copy(frame.payload.begin(), frame.payload.end(), &encoded[payload_at]);

    const CipherNonce nonce = cipher_nonce(encoded, slot, channel);
    const Digest digest = digest_of(encoded, nonce, d_tag_key);
    std::copy_n(digest.begin(), tag_bytes, encoded.end() - tag_bytes);
    whiten(encoded, nonce, d_whitening_key);
    return encoded;
}

std::optional<Frame> FrameCodec::decode(Bytes encoded, Slot slot, Channel channel) const
{
    if (encoded.size() != d_capacity + overhead_bytes) {
        return std::nullopt;
    }
    const CipherNonce nonce = cipher_nonce(encoded, slot, channel);
    whiten(encoded, nonce, d_whitening_key);

    const unsigned header = boost::endian::load_little_u16(&encoded[header_at]);
    const std::size_t length = header & length_mask;
    if (header >> version_shift != version || length > d_capacity) {
        return std::nullopt;
    }
    const Digest digest = digest_of(encoded, nonce, d_tag_key);
    if (sodium_memcmp(digest.data(), &encoded[payload_at + d_capacity], tag_bytes) != 0) {
        return std::nullopt;
    }
    return Frame{(header & beacon_bit) != 0 ? FrameType::beacon : FrameType::message,
                 Bytes(&encoded[payload_at], &encoded[payload_at + length]),
                 boost::endian::load_little_u32(encoded.data())};
}

} // namespace gr::epicast
