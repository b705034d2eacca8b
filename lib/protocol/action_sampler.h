// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/random.h"
#include "protocol/random_stream.h"
#include "protocol/step.h"

namespace gr::epicast
{

/// A round in which a node's coin came up 1 or 2, and where it falls.
struct CoinToss {
    Slot slot = never;
    Channel channel = 0;
    unsigned coin = 1;
};

/// The pseudocode's `rnd`: a node's coin and channel in each round. They depend on its
/// random stream and the plan, never on what it hears.
///
/// Method: most rounds ask nothing of a node, so it draws the number of idle rounds
/// before its next toss, which is geometric, by inverting the distribution. One 32-bit
/// word gives a toss: multiplied by 2W, its high part is the channel and the coin, and
/// its low part the uniform number for the gap. Over 256 channels a toss takes two words.
/// Words are converted a batch at a time, so that the logarithms vectorise.
class ActionSampler
{
public:
    static constexpr unsigned batch = std::tuple_size_v<RandomStream::Block>;

    explicit ActionSampler(const RandomStream& stream) : d_stream(stream) {}

    /// Starts on the part of `step` from slot `from`.
    void begin(const Step& step, Slot from);

    /// The next toss; its slot is `never` once the step has no more.
    const CoinToss& peek() const { return d_cursor.toss; }
    void advance()
    {
        if (d_cursor.used == batch)
            draw_batch();
        advance(d_cursor, d_grid);
    }

    /// Passes tosses before slot `end` to `use`, up to a batch of them.
    template <typename Use>
    void take_batch(Slot end, Use use)
    {
        if (d_cursor.used == batch)
            draw_batch();
        // Copies stay in registers, whatever `use` writes to.
        Cursor cursor = d_cursor;
        const auto take = [&](const Grid& grid) {
            for (; cursor.toss.slot < end && cursor.used < batch; advance(cursor, grid))
                use(cursor.toss);
        };
        // The usual case is spelt out, so that the compiler drops its tests and
        // divisions.
        if (d_grid.round_slots == 1 && d_grid.narrow())
            take({d_grid.end, 1, 1, d_grid.choices, d_grid.coin_mask});
        else
            take(Grid(d_grid));
        d_cursor = cursor;
    }

private:
    /// What the tosses need to know of the step.
    struct Grid {
        Slot end = 0;
        Slot round_slots = 1;
        Channel channels = 1;
        std::uint64_t choices = 2; ///< W channels times two faces of the coin
        unsigned coin_mask = 1;    ///< 0 if the coin has one face

        /// Few choices leave enough of 32 random bits to draw the gap from as well.
        bool narrow() const { return choices <= 512; }
    };

    struct Cursor {
        CoinToss toss;
        Slot round_start = 0; ///< of the first round not yet tossed for
        unsigned used = batch;
    };

    void advance(Cursor& cursor, const Grid& grid) const
    {
        const unsigned k = cursor.used++;
        const Slot round =
            cursor.round_start +
            static_cast<Slot>(static_cast<std::int64_t>(d_gaps[k])) * grid.round_slots;
        if (round >= grid.end) {
            cursor.round_start = grid.end;
            cursor.toss = {};
            return;
        }
        const std::uint64_t choice = grid.narrow()
                                         ? d_stream.block()[k] * grid.choices >> 32U
                                         : below(grid.choices, wide_word(k));
        const Channel channel = choice / 2;
        const Slot offset = grid.round_slots == 1 ? 0 : channel / grid.channels;
        cursor.toss = {round + offset, channel - offset * grid.channels,
                       1 + (static_cast<unsigned>(choice) & grid.coin_mask)};
        cursor.round_start = round + grid.round_slots;
    }

    /// A wide step's tosses fill the second half of a batch, and take two words each.
    std::uint64_t wide_word(unsigned k) const
    {
        return d_stream.block()[k] | std::uint64_t{d_stream.block()[k - batch / 2]}
                                         << 32U;
    }

    void draw_batch();

    Cursor d_cursor;
    Grid d_grid;
    float d_gap_scale = 0;
    float d_longest_gap = 0;
    RandomStream d_stream;
    std::array<float, batch> d_gaps{}; ///< idle rounds before each toss, to round down
};

} // namespace gr::epicast
