// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "phy/erasure_code.h"
#include "testing/qa.h"

#include <rapidcheck.h>

namespace gr::epicast
{

QA_TEST(any_k_fragments_restore_a_message)
{
    CPPUNIT_ASSERT(rc::check([] {
        const auto size = *rc::gen::element<std::size_t>(1, 7, 32, 64, 256);
        const auto length = *rc::gen::resize(
            100, rc::gen::inRange<std::size_t>(
                     1, std::min(fragment_limit * size, max_message_bytes) + 1));
        const auto message = *rc::gen::container<Bytes>(
            length, rc::gen::resize(100, rc::gen::arbitrary<std::uint8_t>()));
        std::map<std::uint8_t, Bytes> fragments;
        SplitMix64 random(*rc::gen::arbitrary<std::uint64_t>());
        while (fragments.size() < fragments_needed(length, size)) {
            const auto number = static_cast<std::uint8_t>(random());
            fragments[number] = encode_fragment(message, size, number);
        }
        RC_ASSERT(decode_fragments(fragments, length) == message);
    }));
}

QA_TEST(a_fragment_is_the_sum_that_the_manual_defines)
{
    const auto times = [](unsigned a, unsigned b) {
        unsigned product = 0;
        for (; b != 0; b >>= 1U, a = a << 1U ^ ((a & 0x80U) != 0 ? 0x11dU : 0))
            product ^= (b & 1U) != 0 ? a : 0;
        return product;
    };
    const auto over = [&](unsigned a, unsigned b) {
        unsigned quotient = 0;
        while (times(quotient, b) != a)
            ++quotient;
        return quotient;
    };
    const Bytes message{10, 20, 30, 40, 250};
    CPPUNIT_ASSERT((encode_fragment(message, 2, 2) == Bytes{250, 0}));
    for (const unsigned number : {3, 77, 255}) {
        const Bytes fragment = encode_fragment(message, 2, number);
        CPPUNIT_ASSERT_EQUAL(over(10, number) ^ over(30, number ^ 1U) ^
                                 over(250, number ^ 2U),
                             unsigned{fragment[0]});
        CPPUNIT_ASSERT_EQUAL(over(20, number) ^ over(40, number ^ 1U),
                             unsigned{fragment[1]});
    }
}

} // namespace gr::epicast
