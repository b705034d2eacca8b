// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/dice.h"

#include "base/arithmetic.h"

namespace gr::epicast
{

void Dice::begin(const Step& step, Slot from)
{
    d_step = step;
    d_gap_scale = step.activity() < 1 ? 1 / std::log1p(-step.activity()) : 0;
    d_round = (from - step.start) / step.round_slots;
    do
        advance();
    while (d_next.slot < from);
}

void Dice::advance()
{
    const double gap = std::log(unit_interval(d_stream())) * d_gap_scale;
    if (d_round >= d_step.rounds || gap >= static_cast<double>(d_step.rounds - d_round)) {
        d_round = d_step.rounds;
        d_next = {};
        return;
    }
    d_round += static_cast<std::uint64_t>(gap);
    const std::uint64_t choice = below(2 * d_step.width, d_stream());
    const Channel channel = choice / 2;
    d_next = {d_step.start + d_round * d_step.round_slots + channel / d_step.channels,
              channel % d_step.channels, choice % 2 == 1};
    ++d_round;
}

} // namespace gr::epicast
