// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

/// Compiles a loop that VOLK has no kernel for twice, and picks by the processor. Neither
/// version fuses or reorders arithmetic, so both give the same bits. The thread sanitizer
/// cannot start a program that has such functions.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define EPICAST_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define EPICAST_VECTORIZED
#endif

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
