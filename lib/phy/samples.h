// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/vectorized.h"

#include <gnuradio/gr_complex.h>

#include <cmath>
#include <cstdint>
#include <vector>

namespace gr::epicast
{

/// Full scale is 1 in each component.
using Samples = std::vector<gr_complex>;

/// Wide samples since slot 0 began; negative before it.
using SampleIndex = std::int64_t;

constexpr double two_pi = 2 * M_PI;

inline double from_db(double db) { return std::pow(10.0, db / 10); }
inline double to_db(double power) { return 10 * std::log10(power); }

/// The unit phasor at so many cycles.
inline gr_complex phasor(double cycles)
{
    return std::polar(1.0F, static_cast<float>(two_pi * (cycles - std::floor(cycles))));
}

inline bool all_finite(const Samples& samples)
{
    unsigned faults = 0;
    for (const gr_complex& sample : samples) {
        faults += std::isfinite(sample.real() + sample.imag()) ? 0 : 1;
    }
    return faults == 0;
}

/// Division that rounds down, for a positive divisor.
constexpr SampleIndex floor_div(SampleIndex value, SampleIndex divisor)
{
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}

/// a * b without the standard's repair of infinities, which stops a loop vectorising.
inline gr_complex multiply(gr_complex a, gr_complex b)
{
    return {a.real() * b.real() - a.imag() * b.imag(),
            a.real() * b.imag() + a.imag() * b.real()};
}

/// Samples as real and imaginary parts, interleaved.
inline const float* components(const gr_complex* samples)
{
    return reinterpret_cast<const float*>(samples);
}
inline float* components(gr_complex* samples)
{
    return reinterpret_cast<float*>(samples);
}

} // namespace gr::epicast
