// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <initializer_list>
#include <limits>

namespace gr::epicast
{

/// A fast random stream (SplitMix64) that is named rather than carried along, so that any
/// part of a signal can be made without the parts before it. Not for secrets.
class Draws
{
public:
    using result_type = std::uint64_t;

    Draws(std::initializer_list<std::uint64_t> name)
    {
        for (const std::uint64_t part : name) {
            d_state = (*this)() ^ part;
        }
        d_state = (*this)();
    }

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

    result_type operator()()
    {
        std::uint64_t z = d_state += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    /// From 0 up to 1.
    double unit() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
    double within(double limit) { return limit * (2 * unit() - 1); }

private:
    std::uint64_t d_state = 0;
};

} // namespace gr::epicast
