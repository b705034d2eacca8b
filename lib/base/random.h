// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

#include <initializer_list>

namespace gr::epicast
{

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
    return static_cast<std::uint64_t>((UInt128{bits} * bound) >> 64U);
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

/// A fast counter-based generator. Each part of a signal or schedule keys its own, and so
/// can be made without the parts before it. Not for secrets.
class SplitMix64
{
public:
    using result_type = std::uint64_t;

    explicit SplitMix64(std::uint64_t key) : d_key(key) {}
    /// Keyed by a hash of several numbers, such as a seed, a stream and a slot.
    SplitMix64(std::initializer_list<std::uint64_t> parts)
    {
        for (const std::uint64_t part : parts)
            d_key = mix(mix(d_key, 0), part);
    }

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return ~result_type{0}; }
    result_type operator()() { return mix(d_key, d_count++); }

    /// Uniform between 0 and 1.
    double unit() { return unit_interval((*this)()); }
    /// Uniform between minus and plus `limit`.
    double within(double limit) { return limit * (2 * unit() - 1); }

private:
    std::uint64_t d_key = 0;
    std::uint64_t d_count = 0;
};

} // namespace gr::epicast
