// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/channelizer.h"
#include "phy/demodulator.h"
#include "phy/preamble_correlator.h"

namespace gr::epicast
{

/// A frame that was found in a stream, and how it arrived.
struct FoundFrame {
    Frame frame;
    Channel channel = 0;
    double start = 0;    ///< of its burst, in wide samples from the stream's first
    double power_db = 0; ///< in dB of full scale
    double snr_db = 0;   ///< Es/N0, with interference counted as noise
    double cfo_hz = 0;
};

/// Finds frames of version 2 on every channel of a stream, whatever their time and level.
/// For one thread at a time.
///
/// Method: each channel is filtered out and correlated with the preamble. A peak whose
/// pilots agree is demodulated, and the frame's tag decides.
class FrameSearch
{
public:
    /// It searches the first `channels`, or else all.
    FrameSearch(const Layout& layout,
                const FrameKey& key,
                std::uint64_t run_id,
                Channel channels = never);

    /// Takes the stream's next samples, and returns the frames that they complete, in
    /// order of time. How the stream is cut changes nothing.
    std::vector<FoundFrame> push(const gr_complex* wideband, std::size_t count);
    /// Returns the frames at the stream's end.
    std::vector<FoundFrame> finish();

    /// How many clear preambles came with no authentic frame.
    std::uint64_t undecoded_bursts() const { return d_undecoded; }

private:
    /// What is kept of one channel. Its indices count from `d_first_narrow`.
    struct ChannelState {
        Samples narrow;
        std::vector<float> scores;
        std::size_t next = Synchronizer::margin; ///< the first delay not yet searched
    };

    void filter_window(std::vector<FoundFrame>& found);
    void search(Channel channel, std::size_t end, std::vector<FoundFrame>& found);
    std::optional<FoundFrame> decode(Channel channel, std::size_t position);

    Layout d_layout;
    Channelizer d_channelizer;
    PreambleCorrelator d_correlator;
    Demodulator d_demodulator;
    double d_min_match;
    Samples d_window; ///< grows to a slot's length
    std::vector<ChannelState> d_channels;
    std::int64_t d_first_narrow;
    std::uint64_t d_undecoded = 0;
};

} // namespace gr::epicast
