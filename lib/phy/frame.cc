// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/frame.h"

#include <gnuradio/epicast/errors.h>

#include <boost/endian/conversion.hpp>
#include <sodium.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

namespace gr::epicast
{

namespace
{

namespace endian = boost::endian;

constexpr std::size_t tag_bytes = 8;

// Each version's header begins with the length in bits 0-8, and the version from bit 10.
constexpr unsigned length_mask = 0x1ff;
constexpr unsigned version_shift = 10;

using CipherNonce = std::array<std::uint8_t, crypto_stream_xchacha20_NONCEBYTES>;
using Digest = std::array<std::uint8_t, crypto_generichash_BYTES_MIN>;

FrameKey derive(const FrameKey& key, std::uint64_t run_id, std::string_view purpose)
{
    if (sodium_init() < 0) {
        throw device_error("libsodium could not start");
    }
    Bytes input(sizeof run_id + purpose.size());
    endian::store_little_u64(input.data(), run_id);
    std::copy(purpose.begin(), purpose.end(), input.begin() + sizeof run_id);
    FrameKey derived;
    crypto_generichash(derived.data(), derived.size(), input.data(), input.size(),
                       key.data(), key.size());
    return derived;
}

/// XORs the bytes from `first` on with a key stream, and so undoes itself.
void whiten(Bytes& encoded,
            std::size_t first,
            const CipherNonce& nonce,
            const FrameKey& key)
{
    crypto_stream_xchacha20_xor(&encoded[first], &encoded[first], encoded.size() - first,
                                nonce.data(), key.data());
}

/// Over the nonce, and the header and padded payload that begin at `first`.
Digest digest_of(const Bytes& plain,
                 std::size_t first,
                 const CipherNonce& nonce,
                 const FrameKey& key)
{
    Digest digest;
    crypto_generichash_state state;
    crypto_generichash_init(&state, key.data(), key.size(), digest.size());
    crypto_generichash_update(&state, nonce.data(), nonce.size());
    crypto_generichash_update(&state, &plain[first], plain.size() - first);
    crypto_generichash_final(&state, digest.data(), digest.size());
    return digest;
}

/// The payload's length, if the header is of this format.
std::optional<std::size_t> length_in(const std::uint8_t* header,
                                     const FrameFormat& format)
{
    const unsigned bits = endian::load_little_u16(header);
    const std::size_t length = bits & length_mask;
    if (bits >> version_shift != format.version || length > format.payload_bytes) {
        return std::nullopt;
    }
    return length;
}

/// Nonce, header, payload padded with zeros, tag.
namespace version_1
{

constexpr std::size_t header_at = 4;
constexpr std::size_t payload_at = 6;
constexpr unsigned beacon_bit = 0x200;

CipherNonce cipher_nonce(const Bytes& encoded, Slot slot, Channel channel)
{
    CipherNonce nonce{};
    endian::store_little_u64(&nonce[0], slot);
    endian::store_little_u64(&nonce[8], channel);
    std::copy_n(encoded.begin(), header_at, &nonce[16]);
    return nonce;
}

Bytes encode(const Frame& frame,
             Cell cell,
             const FrameFormat& format,
             const FrameCodec::Keys& keys)
{
    if (frame.type > FrameType::beacon) {
        throw input_error("a frame of this type needs radio.frame_version 2");
    }
    const unsigned header = frame.payload.size() | format.version << version_shift |
                            (frame.type == FrameType::beacon ? beacon_bit : 0);
    Bytes encoded(payload_at + format.payload_bytes);
    endian::store_little_u32(encoded.data(), frame.nonce);
    endian::store_little_u16(&encoded[header_at], header);
    std::copy(frame.payload.begin(), frame.payload.end(), &encoded[payload_at]);

    const CipherNonce nonce = cipher_nonce(encoded, cell.slot, cell.channel);
    const Digest digest = digest_of(encoded, header_at, nonce, keys.tag);
    encoded.insert(encoded.end(), digest.begin(), digest.begin() + tag_bytes);
    whiten(encoded, header_at, nonce, keys.whitening);
    return encoded;
}

std::optional<Frame>
decode(Bytes encoded, Cell cell, const FrameFormat& format, const FrameCodec::Keys& keys)
{
    const CipherNonce nonce = cipher_nonce(encoded, cell.slot, cell.channel);
    whiten(encoded, header_at, nonce, keys.whitening);
    const auto length = length_in(&encoded[header_at], format);
    if (!length) {
        return std::nullopt;
    }
    std::array<std::uint8_t, tag_bytes> tag;
    std::copy_n(encoded.end() - tag_bytes, tag_bytes, tag.begin());
    encoded.resize(encoded.size() - tag_bytes);
    const Digest digest = digest_of(encoded, header_at, nonce, keys.tag);
    if (sodium_memcmp(digest.data(), tag.data(), tag_bytes) != 0) {
        return std::nullopt;
    }
    const bool is_beacon =
        (endian::load_little_u16(&encoded[header_at]) & beacon_bit) != 0;
    const auto payload = encoded.begin() + payload_at;
    return Frame{is_beacon ? FrameType::beacon : FrameType::message,
                 Bytes(payload, payload + *length),
                 endian::load_little_u32(encoded.data())};
}

} // namespace version_1

/// Tag, header, payload padded with zeros. The tag is also the cipher's nonce, as in SIV.
namespace version_2
{

constexpr std::size_t header_at = tag_bytes;
constexpr std::size_t slot_at = header_at + 2;
constexpr std::size_t sender_at = slot_at + 5;
constexpr std::size_t source_at = sender_at + 1;
constexpr std::size_t sequence_at = source_at + 1;
constexpr std::size_t length_at = sequence_at + 4;
constexpr std::size_t fragment_at = length_at + 2;
constexpr std::size_t uncertainty_at = fragment_at + 1;
constexpr std::size_t payload_at = uncertainty_at + 1;

/// The message's length and the frame's type share two bytes.
constexpr unsigned type_shift = 13;
constexpr std::uint64_t slot_mask = (std::uint64_t{1} << 40U) - 1;

// Code c > 0 stands for this times 2^(c/8).
constexpr double uncertainty_unit_s = 0.25e-6;

std::uint8_t uncertainty_code(double seconds)
{
    return seconds > 0
               ? static_cast<std::uint8_t>(std::clamp(
                     std::ceil(8 * std::log2(seconds / uncertainty_unit_s) - 1e-9), 1.0,
                     255.0))
               : 0;
}

double uncertainty_of(std::uint8_t code)
{
    return code == 0 ? 0 : uncertainty_unit_s * std::exp2(code / 8.0);
}

CipherNonce channel_nonce(Channel channel)
{
    CipherNonce nonce{};
    endian::store_little_u64(&nonce[8], channel);
    return nonce;
}

CipherNonce cipher_nonce(const Bytes& encoded, Channel channel)
{
    CipherNonce nonce = channel_nonce(channel);
    std::copy_n(encoded.begin(), tag_bytes, nonce.begin());
    return nonce;
}

Bytes encode(const Frame& frame,
             Cell cell,
             const FrameFormat& format,
             const FrameCodec::Keys& keys)
{
    const MessageLabel& label = frame.label;
    if (frame.sender > UINT8_MAX || label.source > UINT8_MAX ||
        label.length >> type_shift != 0) {
        throw input_error(
            "a frame names nodes up to 255, and messages under 8,192 bytes");
    }
    Bytes encoded(payload_at + format.payload_bytes);
    endian::store_little_u16(&encoded[header_at],
                             frame.payload.size() | format.version << version_shift);
    endian::store_little_u40(&encoded[slot_at], cell.slot & slot_mask);
    encoded[sender_at] = frame.sender;
    encoded[source_at] = label.source;
    endian::store_little_u32(&encoded[sequence_at], label.sequence);
    endian::store_little_u16(&encoded[length_at],
                             label.length | static_cast<unsigned>(frame.type)
                                                << type_shift);
    encoded[fragment_at] = label.fragment;
    encoded[uncertainty_at] = uncertainty_code(frame.uncertainty_s);
    std::copy(frame.payload.begin(), frame.payload.end(), &encoded[payload_at]);

    const Digest digest =
        digest_of(encoded, header_at, channel_nonce(cell.channel), keys.tag);
    std::copy_n(digest.begin(), tag_bytes, encoded.begin());
    whiten(encoded, header_at, cipher_nonce(encoded, cell.channel), keys.whitening);
    return encoded;
}

std::optional<Frame> decode(Bytes encoded,
                            std::optional<Slot> slot,
                            Channel channel,
                            const FrameFormat& format,
                            const FrameCodec::Keys& keys)
{
    whiten(encoded, header_at, cipher_nonce(encoded, channel), keys.whitening);
    const auto length = length_in(&encoded[header_at], format);
    if (!length ||
        (slot && endian::load_little_u40(&encoded[slot_at]) != (*slot & slot_mask))) {
        return std::nullopt;
    }
    const Digest digest = digest_of(encoded, header_at, channel_nonce(channel), keys.tag);
    const unsigned length_and_type = endian::load_little_u16(&encoded[length_at]);
    const auto type = static_cast<FrameType>(length_and_type >> type_shift);
    if (sodium_memcmp(digest.data(), encoded.data(), tag_bytes) != 0 ||
        type > FrameType::time) {
        return std::nullopt;
    }
    const auto payload = encoded.begin() + payload_at;
    return Frame{type,
                 Bytes(payload, payload + *length),
                 0,
                 encoded[sender_at],
                 {encoded[source_at], endian::load_little_u32(&encoded[sequence_at]),
                  static_cast<std::uint16_t>(length_and_type % (1U << type_shift)),
                  encoded[fragment_at]},
                 endian::load_little_s40(&encoded[slot_at]),
                 uncertainty_of(encoded[uncertainty_at])};
}

} // namespace version_2

} // namespace

Frame whole_frame(FrameType type, Bytes payload, NodeId sender, NodeId source)
{
    const auto length = static_cast<std::uint16_t>(payload.size());
    return {type, std::move(payload), 0, sender, {source, 0, length}};
}

std::size_t FrameFormat::encoded_bytes() const
{
    return payload_bytes +
           (version == 1 ? version_1::payload_at + tag_bytes : version_2::payload_at);
}

FrameCodec::FrameCodec(const FrameKey& key, std::uint64_t run_id, FrameFormat format)
    : d_keys{derive(key, run_id, format.version == 1 ? "epicast tag" : "epicast tag 2"),
             derive(key,
                    run_id,
                    format.version == 1 ? "epicast scramble" : "epicast scramble 2")},
      d_format(format)
{
}

Bytes FrameCodec::encode(const Frame& frame, Slot slot, Channel channel) const
{
    if (frame.payload.size() > d_format.payload_bytes) {
        throw input_error("the message is too long: it has " +
                          std::to_string(frame.payload.size()) +
                          " bytes, and radio.payload_bytes is " +
                          std::to_string(d_format.payload_bytes));
    }
    return (d_format.version == 1 ? version_1::encode : version_2::encode)(
        frame, {slot, channel}, d_format, d_keys);
}

std::optional<Frame>
FrameCodec::decode(Bytes encoded, std::optional<Slot> slot, Channel channel) const
{
    if (encoded.size() != d_format.encoded_bytes()) {
        return std::nullopt;
    }
    if (d_format.version == 2) {
        return version_2::decode(std::move(encoded), slot, channel, d_format, d_keys);
    }
    return slot
               ? version_1::decode(std::move(encoded), {*slot, channel}, d_format, d_keys)
               : std::nullopt;
}

} // namespace gr::epicast
