// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/convolutional_code.h"
#include "phy/synchronizer.h"

namespace gr::epicast
{

/// A frame, with the estimate that its own symbols give.
struct Demodulated {
    Frame frame;
    SyncEstimate sync;
    double error_power = 0; ///< of the symbols, at unit gain
};

/// From a synchronised burst to an authenticated frame. For one thread at a time.
class Demodulator
{
public:
    Demodulator(const Layout& layout, const FrameKey& key, std::uint64_t run_id);

    Synchronizer& synchronizer() { return d_synchronizer; }

    /// With no `slot`, it takes a frame of version 2 from any.
    std::optional<Demodulated> demodulate(const Samples& narrow,
                                          const SyncEstimate& sync,
                                          std::optional<Slot> slot,
                                          Channel channel);

private:
    bool guess(const Samples& narrow, const SyncEstimate& sync);
    std::optional<Frame> search(const Samples& narrow,
                                const SyncEstimate& sync,
                                std::optional<Slot> slot,
                                Channel channel);

    FrameCodec d_codec;
    BurstFormat d_format;
    Synchronizer d_synchronizer;
    ListDecoder d_decoder;

    // The last guess.
    SyncEstimate d_sync;
    Samples d_symbols;
    Bytes d_encoded;
};

} // namespace gr::epicast
