// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/occupancy_map.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

constexpr double max_cells_per_send = 128;

/// A second frame on a cell makes noise. Branch-free, as collisions are unpredictable.
Heard joined(Heard before, Heard frame)
{
    const unsigned collides = before != Heard::silence ? 3 : 0;
    return static_cast<Heard>(static_cast<unsigned>(frame) | collides);
}

/// Keeps the four counts side by side in one register.
template <typename Hear>
Counts add_up(const OccupancyMap::CellId* cells, std::size_t size, const Hear& hear)
{
    constexpr std::size_t max = 0xffff;
    Counts counts;
    for (std::size_t from = 0; from < size; from += max) {
        std::uint64_t packed = 0;
        for (std::size_t k = from; k < std::min(size, from + max); ++k)
            packed += std::uint64_t{1} << 16 * static_cast<unsigned>(hear(cells[k]));
        for (unsigned heard = 0; heard < 4; ++heard)
            counts[static_cast<Heard>(heard)] += packed >> 16 * heard & max;
    }
    return counts;
}

} // namespace

void OccupancyMap::reset(double cells, double sends)
{
    d_dense = cells <= max_cells_per_send * (sends + 1);
    d_sends = 0;
    d_grid.clear();
    d_table.clear();
    if (d_dense)
        d_grid.resize(static_cast<std::size_t>(cells));
    else
        grow_table(static_cast<std::size_t>(8 * sends));
}

void OccupancyMap::send(const std::uint64_t* entries, std::size_t count)
{
    if (d_dense) {
        for (std::size_t k = 0; k < count; ++k) {
            Heard& cell = d_grid[entries[k] >> 2U];
            cell = joined(cell, heard_in(entries[k]));
        }
        return;
    }
    d_sends += count;
    if (d_sends > d_table.size() / 2)
        grow_table(4 * d_sends);
    for (std::size_t k = 0; k < count; ++k) {
        std::uint64_t& cell = d_table[place_of(entries[k])];
        cell = entries[k] | static_cast<unsigned>(joined(heard_in(cell), Heard::silence));
    }
}

Counts OccupancyMap::count(const CellId* cells, std::size_t size) const
{
    if (d_dense)
        return add_up(cells, size, [this](CellId cell) { return d_grid[cell]; });
    return add_up(cells, size, [this](CellId cell) { return at(cell); });
}

void OccupancyMap::grow_table(std::size_t places)
{
    const std::vector<std::uint64_t> entries = d_table;
    unsigned bits = 4;
    while (std::size_t{1} << bits < places)
        ++bits;
    d_shift = 64 - bits;
    d_table.clear();
    d_table.resize(std::size_t{1} << bits);
    for (const std::uint64_t entry : entries) {
        if (entry != 0)
            d_table[place_of(entry)] = entry;
    }
}

} // namespace gr::epicast
