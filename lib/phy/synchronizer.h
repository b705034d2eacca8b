// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/burst_format.h"
#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// Where a burst lies in a slot, and how it is turning.
struct SyncEstimate {
    double position = 0;  ///< of its first symbol, in narrow samples
    double frequency = 0; ///< in turns a symbol
    gr_complex gain;      ///< at its first symbol
};

/// Finds a burst by its preamble and pilots. For one thread at a time.
class Synchronizer
{
public:
    explicit Synchronizer(const Layout& layout);

    /// The best guess in a slot of finite samples, whether or not it holds a burst.
    SyncEstimate acquire(const Samples& narrow);

    /// The frame's symbols, at unit gain.
    Samples symbols(const Samples& narrow, const SyncEstimate& sync) const;

private:
    struct Peak {
        std::size_t position = 0;
        double frequency = 0;
    };

    const std::vector<float>& scan(const Samples& narrow, std::size_t position);
    std::vector<Peak> find_preambles(const Samples& narrow);
    Samples known_products(const Samples& narrow, std::size_t position) const;
    gr_complex correlate(const Samples& products, double frequency) const;
    double fine_frequency(const Samples& products, double coarse) const;
    SyncEstimate refine(const Samples& narrow, const Peak& peak) const;

    BurstFormat d_format;
    std::size_t d_first_position;
    std::size_t d_last_position;
    std::int64_t d_frequency_bins;
    /// The preamble's conjugate, turned to put the lowest frequency in bin 0.
    Samples d_template;
    Fft d_transform;
    std::vector<float> d_powers;
};

/// Corrects the timing, frequency and gain of a lock, given the symbols that it yielded
/// and a guess, mostly right, at those that were sent.
SyncEstimate refine_sync(SyncEstimate sync, const Samples& received, const Samples& sent);

} // namespace gr::epicast
