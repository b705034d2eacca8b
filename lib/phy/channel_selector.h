// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/fft.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// One channel in one slot, after the matched filter.
struct NarrowSlot {
    Samples samples; ///< Layout::narrow_samples() of them
    /// The wide samples were clipped or not finite, which the narrow ones may not show.
    bool overloaded = false;
};

/// Picks one channel out of one slot. For one thread at a time.
class ChannelSelector
{
public:
    explicit ChannelSelector(const Layout& layout);

    /// `wide` points at Layout::slot_samples() samples, from the slot's start.
    NarrowSlot select(const Sample* wide, Channel channel);

    /// The two halves of select(), for taking several channels from one slot.
    void load(const Sample* wide);
    NarrowSlot extract(Channel channel);

private:
    Layout d_layout;
    std::vector<float> d_response;
    Fft d_wide;
    Fft d_narrow;
    bool d_overloaded = false;
};

} // namespace gr::epicast
