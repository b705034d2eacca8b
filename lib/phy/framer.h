// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"
#include "phy/layout.h"
#include "phy/samples.h"

namespace gr::epicast
{

/// The order of a frame's symbols: the preamble, then runs of data, each with a pilot.
class BurstFormat
{
public:
    static constexpr std::size_t preamble_symbols = 32;
    static constexpr std::size_t data_run = 17;

    explicit BurstFormat(const FrameFormat& format);

    std::size_t symbols() const { return d_data_symbols + d_known.size(); }

    /// The preamble and the pilots, and where each lies.
    const Samples& known() const { return d_known; }
    const std::vector<std::size_t>& known_at() const { return d_known_at; }

    Samples assemble(const Bytes& encoded) const;
    Samples data_of(const Samples& symbols) const;

private:
    std::size_t d_data_symbols;
    Samples d_known;
    std::vector<std::size_t> d_known_at;
};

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
