// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/samples.h"

#include <optional>
#include <vector>

namespace gr::epicast
{

/// The channel's random streams, which these numbers keep apart under one seed.
namespace streams
{
constexpr std::uint64_t noise = 0x61697201;
constexpr std::uint64_t oscillator = 0x61697202;
constexpr std::uint64_t pair = 0x61697203;
constexpr std::uint64_t echoes = 0x61697204;
constexpr std::uint64_t front_end = 0x61697205;
constexpr std::uint64_t reference = 0x61697206;
} // namespace streams

/// The simulated channel. The defaults add white noise and nothing else. Levels in dB are
/// relative to a node's signal at a receiver, and "within" means a seeded draw from
/// minus to plus that much.
struct ChannelSettings {
    double snr_db = 20; ///< Es/N0

    double gain_spread_db = 0; ///< each pair of nodes has a gain within this
    /// Added to that: empty, or n rows (senders) of n gains (receivers), end to end.
    std::vector<double> link_gains_db;

    double cfo_hz = 0;          ///< each radio's carrier is off within this
    double clock_offset_us = 0; ///< each radio's time is off within this
    double drift_ppm = 0;       ///< each radio's sample clock is off within this
    double resync_s = 1;        ///< drift is undone this often, as by a PPS; 0 is never
    double delay_us = 0;        ///< each pair has a path delay from 0 to this

    std::optional<double> echo_db;  ///< all echoes together, over the direct path
    double echo_delay_us = 0.3;     ///< of the last echo; 0 makes fading flat
    std::uint64_t fading_slots = 0; ///< echoes are drawn anew this often; 0 is never

    std::optional<double> dc_offset_db;
    std::optional<double> iq_image_db; ///< the image, relative to what causes it
    double headroom_db = 50;           ///< up to full scale, where a receiver clips
    std::optional<double> leak_db;     ///< a radio's own bursts; unset, it hears none

    /// Each radio's reference is off within this. It drives the carrier and the sample
    /// clock alike, and runs free.
    double oscillator_ppm = 0;
    double wander_ppm = 0; ///< the most by which that error changes in a minute
    double carrier_hz = 2.45e9;

    /// Of a node's signal at a receiver, over a link of 0 dB, as a share of full scale.
    double signal_power() const { return from_db(-headroom_db); }
    /// In one channel, as the detector measures it.
    double noise_power() const { return signal_power() / from_db(snr_db); }
};

} // namespace gr::epicast
