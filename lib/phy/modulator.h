// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// Symbols to a burst on one channel. For one thread at a time.
class Modulator
{
public:
    explicit Modulator(const Layout& layout);

    /// Layout::burst_samples() wide samples within full scale, to be sent at
    /// Layout::burst_start(). Throws input_error for more than frame_symbols() symbols.
    Samples burst(const Samples& symbols, Channel channel);

private:
    Layout d_layout;
    std::vector<float> d_response; ///< from minus to plus the symbol rate
    Fft d_symbols;
    Fft d_wide;
};

} // namespace gr::epicast
