// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/algorithm.h"

#include <vector>

namespace gr::epicast
{

/// What the sends of a window of slots put on each cell, the cells being numbered slot by
/// slot. A dense window is an array; one whose cells mostly stay empty, a hash table.
class OccupancyMap
{
public:
    using CellId = std::uint64_t;

    /// Forgets all sends, and makes room for about `sends` among so many `cells`.
    void reset(double cells, double sends);

    /// Takes `count` sends, each packed by entry().
    void send(const std::uint64_t* entries, std::size_t count);

    static std::uint64_t entry(CellId cell, Action action)
    {
        static_assert(static_cast<Heard>(Action::send_message) == Heard::message &&
                      static_cast<Heard>(Action::send_beacon) == Heard::beacon);
        return cell << 2U | static_cast<std::uint64_t>(action);
    }

    static std::pair<CellId, Action> parts_of(std::uint64_t entry)
    {
        return {entry >> 2U, static_cast<Action>(entry & 3U)};
    }

    /// What a listener hears there, if it is not jammed.
    Heard at(CellId cell) const
    {
        return d_dense ? d_grid[cell] : heard_in(d_table[place_of(cell << 2U)]);
    }

    /// The same for many listens, added up.
    Counts count(const CellId* cells, std::size_t size) const;

private:
    static Heard heard_in(std::uint64_t entry) { return static_cast<Heard>(entry & 3U); }

    std::size_t place_of(std::uint64_t entry) const
    {
        std::size_t place = (entry >> 2U) * 0x9e3779b97f4a7c15 >> d_shift;
        while (d_table[place] != 0 && (d_table[place] ^ entry) > 3)
            place = (place + 1) & (d_table.size() - 1);
        return place;
    }

    void grow_table(std::size_t places);

    bool d_dense = false;
    std::vector<Heard> d_grid;
    std::vector<std::uint64_t> d_table; ///< entries, or 0
    std::size_t d_sends = 0;
    unsigned d_shift = 0;
};

} // namespace gr::epicast
