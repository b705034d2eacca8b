// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "phy/samples.h"

#include <algorithm>
#include <vector>

namespace gr::epicast
{

/// How many slots a receiver keeps for requests that reach it late. In virtual time one
/// can be a slot late at most; on a busy host, several lookaheads.
constexpr std::size_t history_depth(Slot lookahead)
{
    return std::min<Slot>(2 + 4 * lookahead, 128);
}

/// Cuts a stream with gaps into slots, and keeps the latest few that arrived whole.
/// Positions count samples from the start of slot 0, and are negative before it.
class SlotHistory
{
public:
    SlotHistory(std::size_t slot_samples, std::size_t depth);

    /// Says where the next sample lies. Returns true for a jump, which loses any slot
    /// that it cuts into.
    bool seek(SampleIndex position);

    /// Takes samples up to the end of the current slot, and returns how many it took.
    std::size_t append(const gr_complex* samples, std::size_t count);

    /// The slot of the next sample; every slot before it is over.
    std::int64_t now() const;

    SampleIndex position() const { return d_position; }
    bool is_between_slots() const { return d_position % d_slot_samples == 0; }

    /// The samples of a slot, or null if it was lost, is forgotten or is yet to come.
    const Samples* find(std::int64_t slot) const;

private:
    struct Entry {
        std::int64_t slot = -1;
        Samples samples;
    };

    std::int64_t d_slot_samples;
    SampleIndex d_position = 0;
    Samples d_filling;
    std::vector<Entry> d_whole;
    std::size_t d_oldest = 0;
};

} // namespace gr::epicast
