// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/burst_format.h"
#include "phy/layout.h"

namespace gr::epicast
{

/// Frame to symbols: authenticates, encodes, and adds the preamble and pilots.
class Framer
{
public:
    Framer(const Layout& layout, const FrameKey& key, std::uint64_t run_id);

    /// Layout::frame_symbols() QPSK symbols of unit power.
    Samples symbols(const Frame& frame, Slot slot, Channel channel) const;

private:
    FrameCodec d_codec;
    BurstFormat d_format;
};

} // namespace gr::epicast
