// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_channel_keys(Keys& keys, Settings& settings)
{
    auto& channel = settings.channel;
    keys.number("channel.snr_db", channel.snr_db, {-50, 100}, "Es/N0 at a receiver.");
    keys.number("channel.gain_spread_db", channel.gain_spread_db, {0, 100},
                "Each pair of nodes has a seeded gain within plus or minus this.");
    keys.numbers("channel.link_gains_db", channel.link_gains_db, {-200, 100},
                 "Added gains: a row for each sender, with a column for each receiver.");
    keys.number(
        "channel.cfo_hz", channel.cfo_hz, {0, 1e6},
        "Each radio's carrier is off by a seeded amount within plus or minus this.");
    keys.number("channel.clock_offset_us", channel.clock_offset_us, {0, 20'000},
                "Each radio's time is off by a seeded amount within plus or minus this.");
    keys.number(
        "channel.drift_ppm", channel.drift_ppm, {0, 1000},
        "Each radio's sample clock is off by a seeded amount within plus or minus this.");
    keys.number("channel.resync_s", channel.resync_s, {0, 1e6},
                "Drift is undone this often, as by a PPS; 0 is never.");
    keys.number("channel.delay_us", channel.delay_us, {0, 1000},
                "Each pair of radios has a seeded path delay up to this.");
    keys.number("channel.echo_db", channel.echo_db, {-100, 60},
                "The power of all echoes, over the direct path. Unset: no multipath.");
    keys.number("channel.echo_delay_us", channel.echo_delay_us, {0, 20},
                "The delay of the last echo; 0 makes fading flat.");
    keys.integer("channel.fading_slots", channel.fading_slots, 0, 1'000'000'000,
                 "Echoes are drawn anew after this many slots; 0 is never.");
    keys.number("channel.dc_offset_db", channel.dc_offset_db, {-100, 60},
                "A receiver's DC offset, relative to a node's signal. Unset: none.");
    keys.number("channel.iq_image_db", channel.iq_image_db, {-100, 0},
                "The image that IQ imbalance makes, relative to its cause. Unset: none.");
    keys.number("channel.headroom_db", channel.headroom_db, {-20, 120},
                "From a node's signal up to full scale, where a receiver clips.");
    keys.number("channel.leak_db", channel.leak_db, {-100, 100},
                "How loudly a radio hears its own bursts, relative to a node's signal. "
                "Unset: not at all.");
}

} // namespace gr::epicast
