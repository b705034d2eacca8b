// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/gr_complex.h>

#include <vector>

namespace gr::epicast
{

/// What a radio's analogue filter does to the sampled band. It lies around the local
/// oscillator, so an LO offset can move its edge into the band.
class AnalogFilter
{
public:
    /// In cycles per sample. A filter that covers the band leaves the samples as they
    /// are.
    void set_passband(double low, double high);
    /// Takes consecutive samples, and delays them by half its 33 taps.
    void apply(std::vector<gr_complex>& samples);

private:
    std::vector<gr_complex> d_taps; ///< the newest sample's last
    std::vector<gr_complex> d_history;
};

} // namespace gr::epicast
