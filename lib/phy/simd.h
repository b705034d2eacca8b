// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/vectorized.h"
#include "phy/samples.h"

namespace gr::epicast
{

/// a * b without the standard's repair of infinities, which stops a loop vectorising.
inline Sample times(Sample a, Sample b)
{
    return {a.real() * b.real() - a.imag() * b.imag(),
            a.real() * b.imag() + a.imag() * b.real()};
}

/// Samples as real and imaginary parts in turn.
inline const float* components(const Sample* samples)
{
    return reinterpret_cast<const float*>(samples);
}
inline float* components(Sample* samples) { return reinterpret_cast<float*>(samples); }

} // namespace gr::epicast
