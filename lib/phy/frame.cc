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

// Sealed bytes are: nonce, header, payload padded with zeros, tag.
constexpr std::size_t header_at = 4;
constexpr std::size_t payload_at = 6;
constexpr std::size_t tag_bytes = FrameSeal::overhead_bytes - payload_at;

// The header holds the length in bits 0-8, the type in bit 9, and then the version.
constexpr unsigned length_mask = 0x1ff;
constexpr unsigned beacon_bit = 0x200;
constexpr unsigned version_shift = 10;
constexpr unsigned version = 1;

/// Slot, channel and nonce.
using Place = std::array<std::uint8_t, crypto_stream_xchacha20_NONCEBYTES>;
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

Place place_of(const Bytes& sealed, Slot slot, Channel channel)
{
    Place place{};
    boost::endian::store_little_u64(&place[0], slot);
    boost::endian::store_little_u64(&place[8], channel);
    std::copy_n(sealed.begin(), header_at, &place[16]);
    return place;
}

/// Covers all but the nonce, and undoes itself.
void scramble(Bytes& sealed, const Place& place, const FrameKey& key)
{
    crypto_stream_xchacha20_xor(&sealed[header_at], &sealed[header_at],
                                sealed.size() - header_at, place.data(), key.data());
}

Digest digest_of(const Bytes& plain, const Place& place, const FrameKey& key)
{
    Digest digest;
    crypto_generichash_state state;
    crypto_generichash_init(&state, key.data(), key.size(), digest.size());
    crypto_generichash_update(&state, place.data(), place.size());
    crypto_generichash_update(&state, &plain[header_at],
                              plain.size() - header_at - tag_bytes);
    crypto_generichash_final(&state, digest.data(), digest.size());
    return digest;
}

} // namespace

FrameSeal::FrameSeal(const FrameKey& key, std::uint64_t run_id, std::size_t payload_bytes)
    : d_tag_key(derive(key, run_id, "epicast tag")),
      d_scramble_key(derive(key, run_id, "epicast scramble")), d_capacity(payload_bytes)
{
}

Bytes FrameSeal::seal(const Frame& frame, Slot slot, Channel channel) const
{
    if (frame.payload.size() > d_capacity) {
        throw input_error(
            "the message is too long: it has " + std::to_string(frame.payload.size()) +
            " bytes, and radio.payload_bytes is " + std::to_string(d_capacity));
    }
    const unsigned header = frame.payload.size() | version << version_shift |
                            (frame.type == FrameType::beacon ? beacon_bit : 0);
    Bytes sealed(d_capacity + overhead_bytes);
    boost::endian::store_little_u32(sealed.data(), frame.nonce);
    boost::endian::store_little_u16(&sealed[header_at], header);
    std::copy(frame.payload.begin(), frame.payload.end(), &sealed[payload_at]);

    const Place place = place_of(sealed, slot, channel);
    const Digest digest = digest_of(sealed, place, d_tag_key);
    std::copy_n(digest.begin(), tag_bytes, sealed.end() - tag_bytes);
    scramble(sealed, place, d_scramble_key);
    return sealed;
}

std::optional<Frame> FrameSeal::open(Bytes sealed, Slot slot, Channel channel) const
{
    if (sealed.size() != d_capacity + overhead_bytes) {
        return std::nullopt;
    }
    const Place place = place_of(sealed, slot, channel);
    scramble(sealed, place, d_scramble_key);
    const Digest digest = digest_of(sealed, place, d_tag_key);
    if (sodium_memcmp(digest.data(), &sealed[payload_at + d_capacity], tag_bytes) != 0) {
        return std::nullopt;
    }
    const unsigned header = boost::endian::load_little_u16(&sealed[header_at]);
    const std::size_t length = header & length_mask;
    if (header >> version_shift != version || length > d_capacity) {
        return std::nullopt;
    }
    return Frame{(header & beacon_bit) != 0 ? FrameType::beacon : FrameType::message,
                 Bytes(&sealed[payload_at], &sealed[payload_at + length]),
                 boost::endian::load_little_u32(sealed.data())};
}

} // namespace gr::epicast
