// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/airwaves.h"

namespace gr::epicast
{

void Airwaves::reset(Slot start, Channel channels, double sends)
{
    d_start = start;
    d_channels = channels;
    d_sends = 0;
    d_table.clear();
    resize(static_cast<std::size_t>(4 * sends));
}

void Airwaves::send(Slot slot, Channel channel, Heard frame)
{
    if (++d_sends > d_table.size() / 2)
        resize(2 * d_table.size());
    const std::uint64_t key = key_of(slot, channel);
    std::uint64_t& entry = d_table[place_of(key)];
    entry = key | static_cast<std::uint64_t>(entry == 0 ? frame : Heard::noise);
}

void Airwaves::resize(std::size_t places)
{
    const std::vector<std::uint64_t> entries = d_table;
    unsigned bits = 4;
    while (std::size_t{1} << bits < places)
        ++bits;
    d_shift = 64 - bits;
    d_table.assign(std::size_t{1} << bits, 0);
    for (const std::uint64_t entry : entries) {
        if (entry != 0)
            d_table[place_of(entry & ~heard_mask)] = entry;
    }
}

} // namespace gr::epicast
