// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <vector>

namespace gr::epicast
{

/// What the sends of a window of slots put on each cell: a hash table, since most cells
/// of most steps stay empty.
class Airwaves
{
public:
    /// Forgets all sends, and makes room for about `sends` from slot `start` on.
    void reset(Slot start, Channel channels, double sends);

    /// `frame` is a message or a beacon. A second frame on a cell makes noise.
    void send(Slot slot, Channel channel, Heard frame);

    /// What a listener hears there, if it is not jammed.
    Heard at(Slot slot, Channel channel) const
    {
        return static_cast<Heard>(d_table[place_of(key_of(slot, channel))] & heard_mask);
    }

private:
    static constexpr std::uint64_t heard_mask = 3;

    std::uint64_t key_of(Slot slot, Channel channel) const
    {
        return ((slot - d_start) * d_channels + channel) << 2U;
    }

    std::size_t place_of(std::uint64_t key) const
    {
        std::size_t place = key * 0x9e3779b97f4a7c15 >> d_shift;
        while (d_table[place] != 0 && (d_table[place] & ~heard_mask) != key)
            place = (place + 1) & (d_table.size() - 1);
        return place;
    }

    void resize(std::size_t places);

    std::vector<std::uint64_t> d_table; ///< a cell's key and what is heard there, or 0
    std::size_t d_sends = 0;
    unsigned d_shift = 0;
    Slot d_start = 0;
    Channel d_channels = 0;
};

} // namespace gr::epicast
