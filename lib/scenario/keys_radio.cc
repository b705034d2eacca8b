// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_radio_keys(Keys& keys, Settings& settings)
{
    auto& radio = settings.radio;
    keys.integer("radio.channels", radio.channels, 1, max_radio_channels,
                 "Channels in the band. Unset: network.channels, or else 8.")
        .can_be_unset = true;
    keys.integer(
        "radio.sample_rate", radio.sample_rate, 100'000, 200'000'000,
        "In Hz. Unset: the least of 1.5625, 3.125, 6.25, ... MS/s that holds the "
        "channels.");
    keys.integer("radio.payload_bytes", radio.payload_bytes, 1, max_payload_bytes,
                 "A frame's capacity, which sets the slot's length. Unset: the least of "
                 "32, 64, 128 and 256 that holds the message; on air, 32.")
        .can_be_unset = true;
    keys.number("radio.guard_us", radio.guard_us, {0, 20'000},
                "How early or late a burst may arrive. Unset: 100; on air with the "
                "host's time, 1000.")
        .can_be_unset = true;
    keys.number(
        "radio.max_cfo_hz", radio.max_cfo_hz, {0, 50'000},
        "The largest carrier offset between two radios that a receiver searches.");
    keys.number("radio.false_alarm_rate", radio.false_alarm_rate, {1e-15, 0.5},
                "How often a quiet slot may be heard as noise.");
    keys.numbers("radio.noise_floor_db", radio.noise_floor_db, {-200, 0},
                 "In dB of full scale: one value, or one for each channel. Unset: the "
                 "calibrated or simulated floor.");
    keys.number("radio.noise_margin_db", radio.noise_margin_db, {0, 30},
                "How much higher the true floor may be. Unset: 1 over a given floor, 0 "
                "over a simulated one.");
    keys.choice("jammer.waveform", radio.jam.waveform, waveform_names,
                "What the jammer sends on each channel that it pays for.");
    keys.number("jammer.power_db", radio.jam.power_db, {-100, 100},
                "The jammer's mean power over a slot, in each channel it jams, relative "
                "to a node's signal at a simulated receiver.");
    keys.number("jammer.pulse_duty", radio.jam.duty, {0.1, 1},
                "The share of a slot that the pulse waveform covers.");
}

} // namespace gr::epicast
