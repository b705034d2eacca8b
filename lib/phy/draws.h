// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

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
            d_key = mix(mix(d_key, 0), part);
        }
    }

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

    result_type operator()() { return mix(d_key, d_count++); }

    /// Between 0 and 1.
    double unit() { return unit_interval((*this)()); }
    double within(double limit) { return limit * (2 * unit() - 1); }

private:
    std::uint64_t d_key = 0;
    std::uint64_t d_count = 0;
};

} // namespace gr::epicast
