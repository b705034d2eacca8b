// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

void declare_channel_list(Keys& keys, std::vector<Channel>& channels)
{
    const auto numbers = std::make_shared<std::vector<double>>();
    Key& key = keys.numbers("jammer.channels", *numbers, {0, 1e9},
                            "The channels that fixed jams, counted from 0. Unset: the "
                            "lowest jammer.fraction of them.");
    key.accepts = "a list of channel numbers, as in [0, 3]";
    key.parse = [numbers, &channels, parse = key.parse](std::string_view text) {
        if (!parse(text))
            return false;
        channels.assign(numbers->begin(), numbers->end());
        return std::equal(channels.begin(), channels.end(), numbers->begin());
    };
    key.get = [&channels] {
        return channels.empty()
                   ? Value()
                   : Value(std::vector<double>(channels.begin(), channels.end()));
    };
}

} // namespace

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
    keys.number("jammer.fraction", jammer.fraction, {0, 1},
                "The share of the channels in use that is jammed in a slot. Unset: 0.5 "
                "for random, fixed and sweep, or else 1.")
        .get = [&jammer] { return fraction_of(jammer); };
    keys.number("jammer.duty", jammer.duty, {0, 1},
                "The share of the time that pulse, bursts and step_start are on.");
    keys.integer("jammer.period", jammer.period, 1, max_jammer_period,
                 "Slots from one pulse to the next; for bursts, the mean.");
    keys.integer("jammer.dwell", jammer.dwell, 1, max_jammer_period,
                 "Slots that sweep stays before it moves up a channel.");
    declare_channel_list(keys, jammer.channels);

    auto& trace = settings.trace;
    keys.path("jammer.file", trace.file,
              "What the trace jammer plays: a slot,channel CSV or, with "
              "jammer.threshold_db, measured power.");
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
}

} // namespace gr::epicast
