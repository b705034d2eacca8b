// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

struct framegen64_s;
struct framesync64_s;

namespace gr::epicast
{

/// The peer modem: liquid-dsp's framegen64 and framesync64, in white noise.
class LiquidLink
{
public:
    static constexpr std::size_t frame_symbols = 720;

    LiquidLink();
    ~LiquidLink();
    LiquidLink(const LiquidLink&) = delete;
    LiquidLink& operator=(const LiquidLink&) = delete;

    /// A new frame as received at this Es/N0, with a small frequency offset.
    Samples transmit(double snr_db);
    /// Whether the samples gave a frame that passed its check.
    bool receive(Samples& samples);
    /// How many frames passed their check, in the next samples of a stream.
    std::size_t search(Samples& samples);

private:
    framegen64_s* d_generator;
    framesync64_s* d_synchronizer;
    std::uint64_t d_frames = 0;
    std::size_t d_received = 0;
};

} // namespace gr::epicast
