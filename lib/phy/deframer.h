// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/detector.h"
#include "phy/frame.h"
#include "phy/layout.h"

#include <memory>

namespace gr::epicast
{

class Demodulator;

/// A frame, and how it arrived.
struct Reception {
    Frame frame;
    double snr_db = 0;        ///< Es/N0, with interference counted as noise
    double cfo_hz = 0;        ///< the sender's carrier less the receiver's
    double delay_seconds = 0; ///< after Layout::burst_start(); negative if early
};

/// Narrow samples to an authenticated frame. For one thread at a time.
class Deframer
{
public:
    /// The floor tells a weak frame, which is wanted, from one that barely outweighs
    /// another sender, which the protocol must hear as a collision.
    Deframer(const Layout& layout,
             const FrameKey& key,
             std::uint64_t run_id,
             NoiseFloor floor);
    ~Deframer();

    /// Takes any samples at all; gives nothing unless they are a slot that holds a frame
    /// authenticated for this slot and channel.
    std::optional<Reception> decode(const Samples& narrow, Slot slot, Channel channel);

private:
    Layout d_layout;
    NoiseFloor d_floor;
    std::unique_ptr<Demodulator> d_demodulator;
};

} // namespace gr::epicast
