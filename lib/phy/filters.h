// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"

#include <array>

namespace gr::epicast
{

/// The pulse at the wide rate: a windowed root raised cosine.
std::vector<float> pulse_taps(const Layout& layout);

/// Its spectrum from minus to plus the symbol rate, in the bins of a transform over so
/// many symbols, times `gain`. At a gain of 1 its noise bandwidth is the symbol rate.
std::vector<float> pulse_response(const Layout& layout, std::size_t symbols, double gain);

/// The sum of a[i] times the conjugate of b[i].
gr_complex correlate(const gr_complex* a, const gr_complex* b, std::size_t count);

/// Taps that delay a signal within 80% of the band by `delay_centre` + a fraction.
using DelayTaps = std::array<float, 16>;
constexpr int delay_centre = 7;

/// For a fraction of a sample from 0 to 1.
const DelayTaps& delay_taps(double fraction);

} // namespace gr::epicast
