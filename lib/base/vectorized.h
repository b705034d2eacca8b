// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <cstring>

/// For the loops that VOLK has no kernel for, or that must give the same bits on every
/// processor. On x86 it adds an AVX2 version, chosen at run time; ARM's baseline has NEON
/// already. Not AVX-512, where GCC fuses complex products, nor under the sanitizers,
/// which start too late for that choice.
#if defined(__x86_64__) && !defined(EPICAST_SANITIZED) &&                                \
    (!defined(__clang__) || __clang_major__ >= 14)
#define EPICAST_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define EPICAST_VECTORIZED
#endif

namespace gr::epicast
{

/// The natural logarithm to the last bits of a float. Unlike the library's it vectorises,
/// and gives the same bits everywhere.
inline float vector_log(float x)
{
    constexpr std::int32_t root_half = 0x3f3504f3;
    constexpr std::int32_t one_in_exponent = 1 << 23;
    std::int32_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    const std::int32_t exponent = (bits - root_half) >> 23;
    bits -= exponent * one_in_exponent;
    float mantissa = 0; // from √½ to √2
    std::memcpy(&mantissa, &bits, sizeof bits);

    const float s = (mantissa - 1) / (mantissa + 1);
    const float z = s * s;
    const float series =
        2 + z * (2.F / 3 + z * (2.F / 5 + z * (2.F / 7 + z * (2.F / 9))));
    return static_cast<float>(exponent) * 0.693147181F + s * series;
}

} // namespace gr::epicast
