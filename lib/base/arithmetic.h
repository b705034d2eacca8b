// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gr::epicast
{

/// Holds slots times channels.
__extension__ using UInt128 = unsigned __int128;

/// Rounds up, but not for the last bits of a product like 0.07 × 100.
inline double round_up(double value)
{
    return std::ceil(value - std::min(value * 1e-15, 1e-3));
}

/// Rounds down, but not for the last bits of a product like 0.29 × 100.
inline double round_down(double value)
{
    return std::floor(value + std::min(value * 1e-15, 1e-3));
}

/// The first number in [from, to) that passes `test`, or `to`. All after it must pass
/// too. Takes time in the logarithm of the distance to the answer.
template <typename Test>
std::uint64_t first_where(std::uint64_t from, std::uint64_t to, const Test& test)
{
    for (std::uint64_t stride = 1; from < to && stride < to - from; stride *= 2) {
        if (test(from + stride - 1)) {
            to = from + stride - 1;
            break;
        }
        from += stride;
    }
    while (from < to) {
        const std::uint64_t middle = from + (to - from) / 2;
        if (test(middle))
            to = middle;
        else
            from = middle + 1;
    }
    return to;
}

} // namespace gr::epicast
