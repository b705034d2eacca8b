// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <vector>

namespace gr::epicast
{

/// Full scale is 1 in each component.
using Sample = std::complex<float>;
using Samples = std::vector<Sample>;

/// Wide samples since slot 0 began; negative before it.
using SampleIndex = std::int64_t;

constexpr double two_pi = 2 * M_PI;

inline double from_db(double db) { return std::pow(10.0, db / 10); }
inline double to_db(double power) { return 10 * std::log10(power); }

/// The unit phasor at so many turns.
inline Sample phasor(double turns)
{
    return std::polar(1.0F, static_cast<float>(two_pi * (turns - std::floor(turns))));
}

inline bool all_finite(const Samples& samples)
{
    unsigned faults = 0;
    for (const Sample& sample : samples) {
        faults += std::isfinite(sample.real() + sample.imag()) ? 0 : 1;
    }
    return faults == 0;
}

/// Division that rounds down, for a positive divisor.
constexpr SampleIndex floor_div(SampleIndex value, SampleIndex divisor)
{
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}

} // namespace gr::epicast
