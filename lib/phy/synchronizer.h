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

    /// The same for a preamble that begins at `position`, in any run of samples that has
    /// `margin` of them before and after the frame.
    SyncEstimate acquire_at(const Samples& narrow, std::size_t position);
    static constexpr std::size_t margin = 16;

    /// From 0 to 1: the share of their power in which preamble and pilots are as sent.
    double known_symbol_match(const Samples& narrow, const SyncEstimate& sync) const;

    /// The frame's symbols: resampled, derotated and at unit gain.
    Samples symbols(const Samples& narrow, const SyncEstimate& sync) const;

private:
    struct Peak {
        std::size_t position = 0;
        double frequency = 0;
    };

    const std::vector<float>& scan(const Samples& narrow, std::size_t position);
    Peak peak_at(const Samples& narrow, std::size_t position);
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

/// Carrier offsets are searched at this spacing, in cycles per symbol.
constexpr double search_step = 0.5 / BurstFormat::preamble_symbols;
/// How many such steps cover radio.max_cfo_hz.
std::size_t search_steps(const Layout& layout);

/// Corrects the timing, frequency and gain of an estimate, given the symbols that it
/// yielded and a guess, mostly right, at those that were sent.
SyncEstimate refine_sync(SyncEstimate sync, const Samples& received, const Samples& sent);

} // namespace gr::epicast
