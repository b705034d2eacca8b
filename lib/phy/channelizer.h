// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// One channel in one slot, after the matched filter.
///
/// Half the filter's length at each end of the slot is not valid. No symbol of a burst
/// within the guard lies there, and the detector skips it.
struct NarrowbandSlot {
    Samples samples; ///< Layout::narrow_samples() of them
    /// The wideband samples were clipped or not finite, which these may not show.
    bool overloaded = false;
};

/// Whether any sample is clipped or not a number.
bool is_overloaded(const gr_complex* samples, std::size_t count);

/// Takes any number of channels out of one slot, by overlap-save filtering with one
/// forward FFT for all. For one thread at a time.
class Channelizer
{
public:
    /// For a slot that has passed through `prefilter`, which is symmetric, and of which
    /// one sample in `decimation` is kept. Its droop is equalised.
    explicit Channelizer(const Layout& layout,
                         std::size_t decimation = 1,
                         const std::vector<float>& prefilter = {1});

    /// For a slot whose channel has been mixed down to DC.
    Samples filter_baseband(const gr_complex* prefiltered);

    /// For several channels of a slot that has had no prefilter.
    void load(const gr_complex* wideband);
    NarrowbandSlot extract(Channel channel);

private:
    const gr_complex* transform(const gr_complex* slot, std::size_t block);
    void filter(const gr_complex* spectrum,
                std::size_t block,
                std::int64_t centre,
                Samples& out);

    Layout d_layout;
    std::size_t d_samples_per_symbol;
    std::vector<std::size_t> d_block_starts; ///< in symbols
    Fft d_forward;
    Fft d_inverse;
    std::vector<float> d_response;
    Samples d_spectra; ///< of the loaded slot, block after block
    bool d_overloaded = false;
};

} // namespace gr::epicast
