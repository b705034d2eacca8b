// SPDX-License-Identifier: GPL-3.0-or-later
// Every key of a scenario, in the order in which results list them.
#include "phy/erasure_code.h"
#include "protocol/algorithm.h"
#include "protocol/plan.h"
#include "scenario/keys.h"
#include "scenario/settings.h"
#include "text/words.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

template <typename Index>
void declare_list(Keys& keys,
                  const char* name,
                  std::vector<Index>& indices,
                  const char* help)
{
    const auto numbers = std::make_shared<std::vector<double>>();
    Key& key = keys.numbers(name, *numbers, {0, 1e9}, help);
    key.accepts = std::string("a list of ") +
                  (std::is_same_v<Index, NodeId> ? "node" : "channel") +
                  " numbers, as in [0, 3]";
    key.parse = [numbers, &indices, parse = key.parse](std::string_view text) {
        if (!parse(text))
            return false;
        indices.assign(numbers->begin(), numbers->end());
        return std::equal(indices.begin(), indices.end(), numbers->begin());
    };
    key.get = [&indices] {
        return indices.empty()
                   ? Value()
                   : Value(std::vector<double>(indices.begin(), indices.end()));
    };
}

/// It also takes the names that results give, such as MultiCastAdv and MultiCast(C).
void declare_algorithm(Keys& keys, Settings& settings)
{
    Key& key =
        keys.choice("protocol.algorithm", settings.protocol.algorithm, algorithm_names(),
                    "MultiCastCore, MultiCast, MultiCastAdv, the plain epidemic as a "
                    "baseline, or our MultiCastConfirmed. These names work too.");
    key.parse = [&settings, parse = key.parse](std::string_view text) {
        std::string name = canonical_name(text);
        name.erase(std::remove(name.begin(), name.end(), '_'), name.end());
        settings.names_limited_variant = ends_with(name, "(c)");
        name.resize(name.size() - (settings.names_limited_variant ? 3 : 0));
        for (const auto& [own_name, algorithm] : algorithm_names().entries)
            if (name == own_name || name == lower_case(algorithm->traits().variant))
                return parse(own_name);
        return parse(text);
    };
}

void declare_protocol_keys(Keys& keys, Settings& settings)
{
    auto& protocol = settings.protocol;
    keys.integer("network.nodes", protocol.nodes, 2, max_nodes,
                 "n, the source included.");
    keys.integer("network.channels", protocol.channels, 1, 1ULL << 32U,
                 "C, which selects the (C) variant. Unset: as many as the algorithm "
                 "wants, and on IQ at most radio.channels.");
    declare_list(keys, "network.sources", protocol.superframes.sources,
                 "The nodes that take the superframes in turn.");
    declare_algorithm(keys, settings);
    keys.choice("protocol.profile", protocol.profile, profile_names,
                "Which set of constants to use.");
    keys.number("protocol.a", protocol.a, Range::above(0, 1e9),
                "Scales the steps of Core and MultiCast. Unset: the profile's.");
    keys.number("protocol.b", protocol.b, Range::above(0, 1e9),
                "Scales the steps of Adv. Unset: the profile's.");
    keys.number("protocol.alpha", protocol.alpha, Range::above(0, 0.25),
                "Adv's exponent. Unset: the profile's.");
    keys.integer(
        "protocol.first_iteration", protocol.first_iteration, 1, 30,
        "MultiCast's first iteration, or Adv's first epoch. Unset: the profile's.");
    keys.number("protocol.failure_probability", protocol.failure_probability,
                {1e-30, 0.5},
                "The chance that confirmed may let a node halt before all are informed. "
                "Unset: 1e-9.");
    keys.integer("protocol.budget_bound", protocol.budget_bound, 0, max_plan_slots,
                 "The T that Core is told. Unset: the jammer's budget.")
        .can_be_unset = true;
    keys.integer("protocol.lookahead", protocol.lookahead, 0, 1'000'000,
                 "L: the slots between hearing the message and first relaying it, and "
                 "idle after each step. Unset: 0, and above 0 on air.")
        .can_be_unset = true;
    keys.integer("protocol.max_slots", protocol.max_slots, 1, max_plan_slots,
                 "Ends a broadcast that has not halted by then.");
}

void declare_message_keys(Keys& keys, Settings& settings)
{
    auto& superframes = settings.protocol.superframes;
    keys.integer("superframe.count", superframes.count, 0, 1'000'000'000'000,
                 "How many broadcasts; 0 is endless. Unset: 1, or as many as "
                 "message.list takes.")
        .can_be_unset = true;
    keys.integer("superframe.slots", superframes.slots, 1, max_plan_slots,
                 "From one broadcast to the next. More lower the duty cycle. Unset: "
                 "enough for nearly every broadcast to outlast the jammer.");

    auto& message = settings.message;
    keys.text("message.text", message.text,
              "What the source broadcasts: up to 256 bytes, or 4,096 under confirmed.");
    keys.path("message.file", message.file,
              "A file whose bytes are the message, in place of message.text.");
    keys.path("message.list", message.list_file,
              "A file with a message on each line, or a folder with one in each file. "
              "They are dealt to the sources in turn.");
    keys.integer("message.queue_length", message.queue_length, 1, 100'000,
                 "How many messages may wait at a source. Unset: 1,000, or all of "
                 "message.list.")
        .can_be_unset = true;
}

void declare_jammer_keys(Keys& keys, Settings& settings)
{
    auto& jammer = settings.jammer;
    keys.choice("jammer.strategy", jammer.strategy, strategy_names(),
                "Unset: trace if there is a jammer.file, uniform if there is a "
                "jammer.budget, or else none.")
        .can_be_unset = true;
    keys.integer(
        "jammer.budget", jammer.budget, 0, 1ULL << 62U,
        "T: one unit jams one channel for one slot. Unset: 10,000, or all of a trace.");
    keys.number(
        "jammer.fraction", jammer.fraction, {0, 1},
        "The share of the channels in use that is jammed in a slot; for reactive, of the "
        "busy cells; for split and near_helper, of the nodes that she holds back. Unset: "
        "0.5 for random, fixed and sweep, 0 for split, or else 1.");
    keys.number("jammer.duty", jammer.duty, {0, 1},
                "The share of the time that pulse, bursts, step_start, late_spread and "
                "an IQ recording are on. For a recording the default is 1.");
    keys.integer("jammer.period", jammer.period, 1, max_jammer_period,
                 "Slots from one pulse to the next; for bursts, the mean.");
    keys.integer("jammer.dwell", jammer.dwell, 1, max_jammer_period,
                 "Slots that sweep stays before it moves up a channel.");
    declare_list(keys, "jammer.channels", jammer.channels,
                 "The channels of the band that fixed jams, counted from 0. Unset: the "
                 "lowest jammer.fraction of those in use.");

    auto& trace = settings.trace;
    keys.path("jammer.file", trace.file,
              "What the trace jammer plays: a slot,channel CSV; with "
              "jammer.threshold_db, measured power; or in loopback an IQ recording.");
    keys.number("jammer.threshold_db", trace.threshold_db, {-300, 300},
                "Measured power above this, in the file's own dB, is jamming.");
    keys.integer("jammer.slots_per_reading", trace.slots_per_reading, 1, 1'000'000,
                 "How long one reading, or one sweep of a spectrum, lasts.");
    keys.integer(
        "jammer.measured_channels", trace.channels, 1, 65'536,
        "How many channels a measurement covers. Unset: those that the network uses.");
    keys.number(
        "jammer.low_hz", trace.low_hz, {0, 1e12},
        "Where channel 0 begins in a measured spectrum. Unset: at its lowest frequency.");
    keys.number("jammer.high_hz", trace.high_hz, {0, 1e12},
                "Where the last channel ends in a measured spectrum. Unset: at its "
                "highest frequency.");
    keys.number("jammer.sample_rate", trace.sample_rate, {1e3, 1e11},
                "Of a raw IQ recording, in Hz.");
    keys.text(
        "jammer.datatype", trace.datatype,
        "Of a raw IQ recording, as in cf32, ci16 or cu8. Unset: its name's ending.");
    keys.number("jammer.gain_db", trace.gain_db, {-300, 300},
                "Scales an IQ recording, whose full scale is 1. Unset: what puts its "
                "loudest cell at jammer.power_db.");
}

void declare_radio_keys(Keys& keys, Settings& settings)
{
    auto& radio = settings.radio;
    keys.integer("radio.channels", radio.channels, 1, max_radio_channels,
                 "Channels in the band. Unset: network.channels, or else 8.")
        .can_be_unset = true;
    declare_list(keys, "radio.use_channels", radio.use_channels,
                 "Which channels of the band the protocol's 0, 1, 2... are, to avoid a "
                 "spur or a neighbour. Unset: all, from the lowest.");
    keys.integer("radio.sample_rate", radio.sample_rate, 100'000, 200'000'000,
                 "In Hz. Unset: the least of 1.5625, 3.125, 6.25, ... MS/s that holds "
                 "the channels.");
    keys.integer(
            "radio.payload_bytes", radio.payload_bytes, 1, max_payload_bytes,
            "A frame's capacity, which sets the slot's length. Unset: the least of 32, "
            "64, 128 and 256 that holds the longest message, or 64 for fragments; on "
            "air, 32 unless radio.message_bytes is set or the algorithm is confirmed.")
        .can_be_unset = true;
    keys.integer("radio.message_bytes", radio.message_bytes, 1, max_message_bytes,
                 "The longest message. Over a frame's capacity it needs confirmed. "
                 "Unset: the frames that the scenario's messages need.")
        .can_be_unset = true;
    keys.integer("radio.frame_version", radio.frame_version, 1, 2,
                 "2 puts the slot and the sender on air, so that a capture can be "
                 "searched, and makes the slot longer. Unset: 1, or 2 for confirmed, "
                 "superframes and network time.")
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
                "to a node's signal. On air it sets usrp.jammer_gain_db.");
    keys.number("jammer.reaction_us", settings.jammer.reaction_us, {0, 1e6},
                "From the reactive jammer's sensing a burst to her jamming it.");
    keys.number("jammer.pulse_duty", radio.jam.duty, {0.1, 1},
                "The share of a slot that the pulse waveform covers.");
}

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
    keys.number("channel.oscillator_ppm", channel.oscillator_ppm, {0, 100},
                "Each radio's reference is off by a seeded amount within plus or minus "
                "this, which moves its carrier and its sample clock together. Unset: 0, "
                "or usrp.clock_ppm with network time.")
        .can_be_unset = true;
    keys.number("channel.wander_ppm", channel.wander_ppm, {0, 10},
                "The most by which that error changes in a minute. Unset: 0.1 if there "
                "is one.")
        .can_be_unset = true;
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

void declare_usrp_keys(Keys& keys, Settings& settings)
{
    auto& usrp = settings.usrp;
    keys.text("usrp.device", usrp.device,
              "UHD device arguments that name the radio, as in serial=31B9237.");
    keys.number("usrp.frequency_hz", usrp.frequency_hz, Range::above(0, 1e11),
                "The centre of the band.");
    keys.number("usrp.rx_gain_db", usrp.rx_gain_db, {-100, 100}, "The receive gain.");
    keys.number("usrp.tx_gain_db", usrp.tx_gain_db, {-100, 100},
                "A node's transmit gain.");
    keys.number("usrp.jammer_gain_db", usrp.jammer_gain_db, {-300, 300},
                "The jammer's transmit gain. Unset: what puts her jammer.power_db over a "
                "node that has the same radio and cables.");
    keys.text("usrp.rx_antenna", usrp.rx_antenna, "The connector that receives.");
    keys.text("usrp.tx_antenna", usrp.tx_antenna, "The connector that transmits.");
    keys.number("usrp.lo_offset_hz", usrp.lo_offset_hz, {-1e9, 1e9},
                "How far from the centre the local oscillator is put, to move its leak "
                "out of the band.");
    keys.choice(
        "usrp.clock_source", usrp.clock_source, clock_source_names,
        "What the oscillator follows; gpsdo by default when that gives the time.");
    keys.choice("usrp.time_source", usrp.time_source, time_source_names,
                "What sets the radio's time: the host's clock, with a wider guard; a PPS "
                "input, named by the host's clock; GPS; or node 0's frames.");
    keys.integer("usrp.start_time", usrp.start_time, 0, 1ULL << 33U,
                 "When slot 0 begins, in whole seconds of Unix time.");
    keys.number("usrp.join_window_s", usrp.join_window_s, {0, 1e9},
                "How long after the start time a radio may still join. A series has no "
                "such limit unless this is set.");
    keys.number("usrp.lock_timeout_s", usrp.lock_timeout_s, Range::above(0, 86400),
                "How long to wait for GPS, the reference, the oscillator or network time "
                "to lock.");
    keys.number("usrp.silence_timeout_s", usrp.silence_timeout_s, Range::above(0, 86400),
                "How long a device may deliver no samples before it is given up.");
    keys.number(
        "usrp.clock_ppm", usrp.clock_ppm, {0, 1000},
        "How far each radio's own oscillator may be off. It bounds the drift that "
        "network time follows, and without that how long a run stays inside its guard.");
    keys.number("usrp.wander_ppm", usrp.wander_ppm, {0, 10},
                "The most by which a radio's oscillator changes in a minute, which sets "
                "how long network time holds over.");
    keys.number(
        "usrp.host_error_s", usrp.host_error_s, {0, 60},
        "How far each host's clock may be from the true time, with network time.");
    keys.path("usrp.key_file", usrp.key_file,
              "The network's key, from `epicast keygen`.");
    keys.path("usrp.calibration_file", usrp.calibration_file,
              "This radio's noise floor, from `epicast calibrate`.");
}

} // namespace

Keys::Keys(Settings& settings)
{
    integer("seed", settings.given_seed, 0, UINT64_MAX,
            "Fixes every random choice of a simulated run.");
    declare_protocol_keys(*this, settings);
    declare_message_keys(*this, settings);
    declare_jammer_keys(*this, settings);

    declare_radio_keys(*this, settings);
    declare_channel_keys(*this, settings);
    declare_usrp_keys(*this, settings);
}

} // namespace gr::epicast
