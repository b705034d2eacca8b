// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/channel_model.h"

#include "base/random.h"
#include "channel/settings.h"

#include <array>

namespace gr::epicast
{

namespace
{

/// Each block has generators of its own, so that any range can be made by itself.
constexpr SampleIndex block_samples = 512;
constexpr std::size_t lanes = 16;

inline std::uint32_t rotate_left(std::uint32_t bits, unsigned by)
{
    return bits << by | bits >> (32 - by);
}

/// Box and Muller's method, fed by one xoshiro128++ generator for each SIMD lane.
EPICAST_VECTORIZED void
write_noise_block(SplitMix64 seeds, float power, float* __restrict out)
{
    std::array<std::uint32_t, lanes> a, b, c, d;
    for (std::size_t k = 0; k < lanes; ++k) {
        const std::uint64_t first = seeds(), second = seeds();
        a[k] = first;
        b[k] = first >> 32U;
        c[k] = second;
        d[k] = second >> 32U;
    }
    std::array<std::uint32_t, 2 * block_samples> words;
    for (std::size_t at = 0; at < words.size(); at += lanes) {
#pragma GCC unroll 1
        for (std::size_t k = 0; k < lanes; ++k) {
            words[at + k] = rotate_left(a[k] + d[k], 7) + a[k];
            const std::uint32_t shifted = b[k] << 9U;
            c[k] ^= a[k];
            d[k] ^= b[k];
            b[k] ^= c[k];
            a[k] ^= d[k];
            c[k] ^= shifted;
            d[k] = rotate_left(d[k], 11);
        }
    }

    for (SampleIndex i = 0; i < block_samples; ++i) {
        // 31 bits give the magnitude, and the last one its sign; so half a circle is
        // enough.
        const float uniform =
            (static_cast<float>(static_cast<std::int32_t>(words[i] >> 1U)) + 0.5F) *
            0x1p-31F;
        const float sign =
            static_cast<float>(static_cast<std::int32_t>(words[i] & 1U)) * 2 - 1;
        const float magnitude = sign * std::sqrt(-power * vector_log(uniform));
        const float x =
            static_cast<float>(static_cast<std::int32_t>(words[block_samples + i])) *
            static_cast<float>(M_PI * 0x1p-32);
        const float z = x * x;
        // Taylor series, within 3e-5 from −π/2 to π/2.
        const float cosine =
            1 + z * (-1.F / 2 + z * (1.F / 24 + z * (-1.F / 720 + z * (1.F / 40320))));
        const float sine =
            x * (1 + z * (-1.F / 6 +
                          z * (1.F / 120 + z * (-1.F / 5040 + z * (1.F / 362880)))));
        out[2 * i] = magnitude * cosine;
        out[2 * i + 1] = magnitude * sine;
    }
}

} // namespace

void write_noise(std::uint64_t seed,
                 std::uint64_t receiver,
                 double power,
                 SampleIndex first,
                 gr_complex* out,
                 std::size_t count)
{
    const SampleIndex end = first + static_cast<SampleIndex>(count);
    for (SampleIndex block = floor_div(first, block_samples); block * block_samples < end;
         ++block) {
        const SplitMix64 seeds{seed, streams::noise, receiver,
                               static_cast<std::uint64_t>(block)};
        const SampleIndex start = block * block_samples;
        if (start >= first && start + block_samples <= end) {
            write_noise_block(seeds, power, components(out + (start - first)));
            continue;
        }
        std::array<gr_complex, block_samples> whole;
        write_noise_block(seeds, power, components(whole.data()));
        const SampleIndex from = std::max(first, start),
                          to = std::min(end, start + block_samples);
        std::copy_n(&whole[from - start], to - from, out + (from - first));
    }
}

} // namespace gr::epicast
