// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/framer.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// A burst's timing offset, carrier frequency offset and complex gain.
struct SyncEstimate {
    double position = 0;  ///< of its first symbol, in narrow samples
    double frequency = 0; ///< in cycles per symbol
    gr_complex gain;      ///< at its first symbol
};

/// Finds a burst by its preamble and pilots. For one thread at a time.
///
/// Method: at each timing offset in the guard, an FFT of the samples times the conjugate
/// preamble correlates at every carrier offset at once. For the few highest peaks, the
/// periodogram of preamble and pilots together gives the fine carrier offset, and a
/// parabola through the early, on-time and late correlations the fine timing. The
/// strongest of them wins. It is all feed-forward: there are no tracking loops.
class Synchronizer
{
public:
    explicit Synchronizer(const Layout& layout);

    /// The best guess in a slot of finite samples, whether or not it holds a burst.
    SyncEstimate acquire(const Samples& narrow);

    /// The frame's symbols: resampled, derotated and at unit gain.
    Samples symbols(const Samples& narrow, const SyncEstimate& sync) const;

private:
    struct Peak {
        std::size_t position = 0;
        double frequency = 0;
    };

    const std::vector<float>& scan(const Samples& narrow, std::size_t position);
    std::vector<Peak> find_preambles(const Samples& narrow);
    Samples known_products(const Samples& narrow, std::size_t position) const;
    Samples derotator(double frequency) const;
    double fine_frequency(const Samples& products, double coarse) const;
    SyncEstimate refine(const Samples& narrow, const Peak& peak) const;

    BurstFormat d_format;
    std::size_t d_first_position;
    std::size_t d_last_position;
    std::int64_t d_frequency_bins;
    /// The preamble's conjugate, shifted to put the lowest frequency in bin 0.
    Samples d_template;
    Fft d_transform;
    std::vector<float> d_powers;
    double d_fine_step; ///< between the periodogram's frequencies, in cycles per symbol
    Samples d_step_derotator;
};

/// Corrects the timing, frequency and gain of an estimate, given the symbols that it
/// yielded and a guess, mostly right, at those that were sent.
SyncEstimate refine_sync(SyncEstimate sync, const Samples& received, const Samples& sent);

} // namespace gr::epicast
