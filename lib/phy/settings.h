// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/types.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace gr::epicast
{

constexpr Channel max_radio_channels = 256;
constexpr std::size_t max_payload_bytes = 256;

enum class Waveform { noise, tone, chirp, pulse };
inline const Names<Waveform> waveform_names = {{"noise", Waveform::noise},
                                               {"tone", Waveform::tone},
                                               {"chirp", Waveform::chirp},
                                               {"pulse", Waveform::pulse}};

/// What the jammer puts on each channel it pays for.
struct JamSignal {
    Waveform waveform = Waveform::noise;
    /// Mean over the slot at a receiver, relative to a node's signal. The simulated
    /// channel scales her to it; on hardware it takes a transmit gain.
    double power_db = 10;
    double duty = 0.25; ///< the share of the slot that a pulse covers
};

struct RadioSettings {
    Channel channels = 8;
    /// In Hz. Unset: the least of 1.5625, 3.125, 6.25, ... MS/s that holds the channels.
    std::optional<std::uint64_t> sample_rate;
    std::size_t payload_bytes = 32;
    double guard_us = 100;     ///< a burst may arrive this early or late
    double max_cfo_hz = 25000; ///< between two radios
    double false_alarm_rate = 1e-9;
    /// In dB of full scale: one value for all channels, or one for each. Empty: that of
    /// the simulated channel.
    std::vector<double> noise_floor_db;
    /// Unset: 1 dB over a given floor, none over a simulated one, which is exact.
    std::optional<double> noise_margin_db;
    JamSignal jam;
    /// The band's channels in the order in which the protocol counts them. Those that it
    /// leaves out follow, from the lowest. Only this and `noise_floor_db` count channels
    /// by frequency; the rest of this layer takes the protocol's numbers.
    std::vector<Channel> use_channels;
    unsigned frame_version = 1;
    std::size_t message_bytes = 32; ///< the longest; over a frame's, it goes in fragments

    /// The place in the band, from the lowest frequency, of the protocol's `channel`.
    Channel to_band(Channel channel) const;
    Channel from_band(Channel place) const;
};

} // namespace gr::epicast
