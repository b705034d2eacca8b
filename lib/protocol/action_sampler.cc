// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/action_sampler.h"

#include "base/vectorized.h"

#include <cstring>

namespace gr::epicast
{
namespace
{

/// The natural logarithm to the last bits of a float. Unlike the library's it vectorises,
/// and gives the same bits everywhere.
inline float logarithm(float x)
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

/// Geometric gaps, each from what remains of a word once a choice is taken off its top.
EPICAST_VECTORIZED void draw_gaps(const RandomStream::Block& words,
                                  std::uint32_t choices,
                                  float scale,
                                  float longest,
                                  float* gaps)
{
    for (std::size_t k = 0; k < words.size(); ++k) {
        const auto remainder = static_cast<std::int32_t>(words[k] * choices >> 1U);
        const float gap =
            logarithm((static_cast<float>(remainder) + 0.5F) * 0x1p-31F) * scale;
        gaps[k] = gap < longest ? gap : longest;
    }
}

} // namespace

void ActionSampler::begin(const Step& step, Slot from)
{
    d_grid = {step.idle_from(), step.round_slots, step.channels, 2 * step.width,
              step.coin_faces() - 1};
    d_gap_scale =
        step.activity() < 1 ? static_cast<float>(1 / std::log1p(-step.activity())) : 0;
    // Past the step's end, yet short of overflow.
    d_longest_gap = 1.5F * static_cast<float>(step.rounds);
    from = std::clamp(from, step.start, step.idle_from());
    d_cursor = {{}, from - (from - step.start) % step.round_slots};
    do
        advance();
    while (peek().slot < from);
}

void ActionSampler::draw_batch()
{
    d_stream.take_block();
    if (d_grid.narrow()) {
        draw_gaps(d_stream.block(), static_cast<std::uint32_t>(d_grid.choices),
                  d_gap_scale, d_longest_gap, d_gaps.data());
        d_cursor.used = 0;
        return;
    }
    RandomStream::Block words{};
    for (unsigned k = batch / 2; k < batch; ++k)
        words[k] = static_cast<std::uint32_t>(mix(wide_word(k), 0));
    draw_gaps(words, 1, d_gap_scale, d_longest_gap, d_gaps.data());
    d_cursor.used = batch / 2;
}

} // namespace gr::epicast
