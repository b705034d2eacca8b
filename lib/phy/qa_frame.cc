// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "phy/convolutional_code.h"
#include "phy/frame.h"
#include "phy/settings.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

#include <algorithm>
#include <bitset>

using namespace gr::epicast;

namespace
{

const FrameKey key{9, 8, 7};
const Frame hello{FrameType::message, {'h', 'e', 'l', 'l', 'o'}, 42};

double correlation(const Samples& a, const Samples& b)
{
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += (a[i] * std::conj(b[i])).real();
    }
    return sum;
}

} // namespace

QA_TEST(any_frame_decodes_as_it_was_encoded)
{
    CPPUNIT_ASSERT(rc::check([](const Bytes& payload, bool beacon, std::uint32_t nonce,
                                Slot slot, Channel channel, std::uint64_t run) {
        const FrameCodec codec(key, run, {max_payload_bytes});
        const Frame sent{beacon ? FrameType::beacon : FrameType::message, payload, nonce};
        const Frame got = codec.decode(codec.encode(sent, slot, channel), slot, channel)
                              .value_or(Frame{sent.type, {}, ~nonce});
        RC_ASSERT(got.payload == payload && got.type == sent.type && got.nonce == nonce);
    }));
}

QA_TEST(version_1_of_the_air_interface_stays_readable)
{
    // Worked out from docs/air-interface.md in Python, without libsodium.
    const Bytes encoded{0x2a, 0x00, 0x00, 0x00, 0x62, 0x65, 0xd1, 0x4d, 0xef, 0xe1,
                        0x96, 0x3e, 0xf0, 0xc6, 0xb2, 0x98, 0xfe, 0x2c, 0x5c, 0xb7,
                        0x4b, 0x08, 0x0e, 0x5a, 0x41, 0xb0, 0x81, 0xdf, 0xc8, 0x3e,
                        0xb6, 0xcd, 0x56, 0x59, 0x5b, 0x5d, 0x1a, 0x3b, 0x2a, 0x31,
                        0x4a, 0xbd, 0xdf, 0xde, 0x8c, 0x27};
    const FrameCodec codec(key, 1, {32});
    CPPUNIT_ASSERT(codec.encode(hello, 10, 3) == encoded);
    CPPUNIT_ASSERT(codec.decode(encoded, 10, 3).value_or(Frame{}).payload ==
                   hello.payload);
}

QA_TEST(version_2_of_the_frame_is_as_the_manual_defines_it)
{
    // Worked out from docs/air-interface.md in Python, without libsodium.
    const Bytes encoded{0xde, 0xce, 0xee, 0x46, 0xb3, 0x9d, 0x8a, 0x49, 0x83, 0x45,
                        0x28, 0x1b, 0x7c, 0x58, 0x79, 0xb2, 0x12, 0x3c, 0x95, 0x9e,
                        0xf5, 0x92, 0x01, 0xa7, 0x61, 0x61, 0x64, 0xe8, 0x7c, 0xb5,
                        0x3e, 0xb5, 0x15, 0xeb, 0x6b, 0xc5, 0x3a, 0x64, 0x7a, 0x47,
                        0xeb, 0x3d, 0x7c, 0x71, 0x6c, 0x03, 0x16, 0x61, 0x41, 0xb1,
                        0xe4, 0x73, 0xb0, 0x2d, 0x7b, 0xb7, 0xc8};
    const Frame piece{
        FrameType::partial, hello.payload, 0, 6, {4, 70000, 1500, 44}, 0, 0.26e-6};
    const FrameCodec codec(key, 1, {32, 2});
    CPPUNIT_ASSERT(codec.encode(piece, 10, 3) == encoded);
    CPPUNIT_ASSERT(codec.decode(encoded, 10, 3) &&
                   codec.decode(encoded, std::nullopt, 3));
    CPPUNIT_ASSERT(!codec.decode(encoded, 11, 3) &&
                   !codec.decode(encoded, std::nullopt, 4));
    CPPUNIT_ASSERT(!FrameCodec(key, 2, {32, 2}).decode(encoded, 10, 3));
    CPPUNIT_ASSERT(
        !FrameCodec(key, 1, {43, 1}).decode(encoded, 10, 3)); // of the same size
    for (std::size_t bit = 0; bit < 8 * encoded.size(); ++bit) {
        Bytes damaged = encoded;
        damaged[bit / 8] ^= 1U << bit % 8;
        CPPUNIT_ASSERT(!codec.decode(damaged, std::nullopt, 3));
    }
    QA_ASSERT_THROWS(FrameCodec(key, 1, {32}).encode(piece, 0, 0), input_error,
                     "frame_version 2");
}

QA_TEST(a_frame_of_version_2_tells_its_slot_sender_and_label)
{
    CPPUNIT_ASSERT(
        rc::check([](const Bytes& payload, std::int32_t slot, std::uint8_t sender,
                     std::uint8_t source, std::uint32_t sequence, std::uint8_t fragment) {
            const FrameCodec codec(key, 1, {max_payload_bytes, 2});
            const Frame sent{
                static_cast<FrameType>(*rc::gen::inRange(0, 4)),
                payload,
                0,
                sender,
                {source, sequence, *rc::gen::inRange<std::uint16_t>(0, 8192), fragment},
                0,
                1e-6 * *rc::gen::inRange(0, 100'000)};
            const auto decoded =
                codec.decode(codec.encode(sent, std::int64_t{slot}, 5), std::nullopt, 5);
            RC_ASSERT(decoded.has_value());
            const Frame got = decoded.value_or(Frame());
            RC_ASSERT(got.payload == payload && got.type == sent.type &&
                      got.slot == slot && got.sender == sender);
            RC_ASSERT(got.label.source == source && got.label.sequence == sequence &&
                      got.label.length == sent.label.length &&
                      got.label.fragment == fragment);
            RC_ASSERT(got.uncertainty_s >= sent.uncertainty_s * 0.999999 &&
                      got.uncertainty_s <= sent.uncertainty_s * 1.091);
        }));
}

QA_TEST(a_frame_opens_nowhere_else)
{
    const FrameCodec codec(key, 1, {32});
    const Bytes encoded = codec.encode(hello, 10, 3);
    CPPUNIT_ASSERT(codec.decode(encoded, 10, 3));
    CPPUNIT_ASSERT(!codec.decode(encoded, 11, 3));
    CPPUNIT_ASSERT(!codec.decode(encoded, 10 + (Slot{1} << 32), 3));
    CPPUNIT_ASSERT(!codec.decode(encoded, 10, 4));
    CPPUNIT_ASSERT(!codec.decode(encoded, 3, 10));
    CPPUNIT_ASSERT(!FrameCodec(key, 2, {32}).decode(encoded, 10, 3));
    CPPUNIT_ASSERT(!FrameCodec({9, 8, 6}, 1, {32}).decode(encoded, 10, 3));
    CPPUNIT_ASSERT(!FrameCodec(key, 1, {64}).decode(encoded, 10, 3));
}

QA_TEST(no_bit_of_a_frame_can_be_altered)
{
    const FrameCodec codec(key, 1, {32});
    const Bytes encoded = codec.encode(hello, 10, 3);
    for (std::size_t bit = 0; bit < 8 * encoded.size(); ++bit) {
        Bytes altered = encoded;
        altered[bit / 8] ^= 1 << bit % 8;
        CPPUNIT_ASSERT(!codec.decode(altered, 10, 3));
    }
}

QA_TEST(a_new_nonce_changes_half_the_bits)
{
    const FrameCodec codec(key, 1, {256});
    const Bytes one = codec.encode(hello, 0, 0);
    const Bytes other = codec.encode({hello.type, hello.payload, hello.nonce + 1}, 0, 0);
    double changed = 0;
    for (std::size_t i = 0; i < one.size(); ++i) {
        changed += std::bitset<8>(one[i] ^ other[i]).count();
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, changed / (8 * one.size()), 0.05);
}

QA_TEST(a_payload_over_the_capacity_is_refused)
{
    QA_ASSERT_THROWS(FrameCodec(key, 1, {4}).encode(hello, 0, 0), input_error,
                     "too long");
}

QA_TEST(the_impulse_response_is_171_and_133_octal)
{
    const Samples symbols = conv_encode({0x80});
    unsigned first = 0;
    unsigned second = 0;
    for (std::size_t i = 0; i < 7; ++i) {
        first = 2 * first + (symbols[i].real() < 0 ? 1 : 0);
        second = 2 * second + (symbols[i].imag() < 0 ? 1 : 0);
    }
    CPPUNIT_ASSERT_EQUAL(0171U, first);
    CPPUNIT_ASSERT_EQUAL(0133U, second);
}

QA_TEST(the_list_is_the_top_of_an_exhaustive_search)
{
    constexpr std::size_t list_size = 100;
    SplitMix64 random{5};
    Samples received(16 + code_tail_bits);
    for (gr_complex& symbol : received) {
        symbol = gr_complex(random.within(1), random.within(1));
    }
    std::vector<std::pair<double, Bytes>> ranked;
    for (unsigned word = 0; word <= 0xffff; ++word) {
        const Bytes bytes{static_cast<std::uint8_t>(word >> 8),
                          static_cast<std::uint8_t>(word)};
        ranked.emplace_back(-correlation(received, conv_encode(bytes)), bytes);
    }
    std::partial_sort(ranked.begin(), ranked.begin() + list_size, ranked.end());

    ListDecoder decoder(list_size);
    CPPUNIT_ASSERT(decoder.best(received) == ranked[0].second);
    for (std::size_t rank = 1; rank < list_size; ++rank) {
        CPPUNIT_ASSERT(decoder.next() == ranked[rank].second);
    }
    CPPUNIT_ASSERT(!decoder.next());
}
