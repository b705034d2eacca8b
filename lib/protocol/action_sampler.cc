// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/action_sampler.h"

#include "base/vectorized.h"

namespace gr::epicast
{
namespace
{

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
            vector_log((static_cast<float>(remainder) + 0.5F) * 0x1p-31F) * scale;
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
