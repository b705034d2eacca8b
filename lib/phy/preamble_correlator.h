// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/framer.h"

namespace gr::epicast
{

/// Correlates a stream with the preamble at every delay and carrier offset.
///
/// Method: a DFT of the samples times the conjugate preamble, at the searched frequencies
/// alone. Taken about the preamble's middle, one sum of cosines and one of sines give
/// both +f and -f. Each SIMD lane has a delay of its own.
class PreambleCorrelator
{
public:
    /// Narrow samples that a correlation covers.
    static constexpr std::size_t span = 2 * BurstFormat::preamble_symbols - 1;

    explicit PreambleCorrelator(const Layout& layout);

    /// Appends a score for each of `count` delays, and reads `span` - 1 samples beyond
    /// them. A score is the share of the power, from 0 to 1, that the preamble explains
    /// at its best frequency, so it does not depend on the level.
    void score(const gr_complex* narrow, std::size_t count, std::vector<float>& scores);

private:
    Samples d_preamble;
    Samples d_twiddles; ///< by frequency, then by distance from the middle
    std::vector<float> d_real;
    std::vector<float> d_imag;
};

} // namespace gr::epicast
