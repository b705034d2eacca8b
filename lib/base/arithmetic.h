// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gr::epicast
{

/// Holds slots times channels.
__extension__ using Wide = unsigned __int128;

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

/// A well-mixed hash of two numbers (the SplitMix64 finaliser). Not for secrets.
constexpr std::uint64_t mix(std::uint64_t key, std::uint64_t counter)
{
    std::uint64_t z = key + (counter + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
}

/// Maps random bits to a number below `bound`.
constexpr std::uint64_t below(std::uint64_t bound, std::uint64_t bits)
{
    return static_cast<std::uint64_t>((Wide{bits} * bound) >> 64U);
}

/// Maps random bits to a number strictly between 0 and 1.
constexpr double unit_interval(std::uint64_t bits)
{
    return (static_cast<double>(static_cast<std::int64_t>(bits >> 12U)) + 0.5) * 0x1p-52;
}

/// The failures before the first success, if each try succeeds with `chance` > 0.
inline double geometric(double chance, std::uint64_t bits)
{
    return chance >= 1 ? 0
                       : std::floor(std::log(unit_interval(bits)) / std::log1p(-chance));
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
