// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/resolve.h"

#include "adversary/schedule.h"
#include "channel/channel_model.h"
#include "scenario/calibration_file.h"
#include "scenario/iq_file_name.h"
#include "scenario/key_file.h"
#include "scenario/messages.h"
#include "scenario/parts.h"
#include "scenario/trace_file.h"
#include "scenario/values.h"
#include "sim/estimate.h"
#include "text/file.h"
#include "text/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace gr::epicast
{
namespace
{

constexpr std::uint64_t default_budget = 10'000;
constexpr Slot air_lookahead = 32;
/// Hosts that keep time over a network differ by up to about this much.
constexpr double host_time_guard_us = 1000;

void complete_band(Settings& settings)
{
    const auto& channels = settings.protocol.channels;
    auto& radio = settings.radio;
    if (settings.is_given("radio.channels")) {
        if (channels > radio.channels)
            throw input_error(fmt::format(
                "network.channels is {}, but the band holds only radio.channels = {}",
                *channels, radio.channels));
        return;
    }
    if (channels > max_radio_channels)
        throw input_error(fmt::format(
            "network.channels: {} channels do not fit the band; the limit on IQ is {}",
            *channels, max_radio_channels));
    const auto& listed = radio.use_channels;
    const Channel needed =
        listed.empty() ? 0 : *std::max_element(listed.begin(), listed.end()) + 1;
    if (channels >= needed)
        radio.channels = *channels;
    else
        radio.channels = std::clamp(needed, radio.channels, max_radio_channels);
}

void complete_channels(Settings& settings)
{
    complete_band(settings);
    auto& channels = settings.protocol.channels;
    const auto& listed = settings.radio.use_channels;
    const Channel usable = listed.empty() ? settings.radio.channels : listed.size();
    if (channels > usable)
        throw input_error(
            fmt::format("network.channels is {}, but radio.use_channels lists only {}",
                        *channels, usable));
    if (!channels && channels_wanted(settings.protocol).value_or(never) > usable)
        channels = usable;
}

void complete_turns(Settings& settings)
{
    Superframes& superframes = settings.protocol.superframes;
    if (superframes.sources.empty())
        throw input_error("network.sources must list at least one node");
    for (const NodeId source : superframes.sources)
        located_at("network.sources", [&] { checked_node(settings, source); });
    settings.protocol.broadcast.source = superframes.sources.front();

    const bool has_list =
        !settings.message.list_file.empty() && settings.level != Level::slots;
    settings.message.ends_with_list = has_list && !settings.is_given("superframe.count");
    if (settings.message.ends_with_list)
        superframes.count = 0;
    else if (has_list && !superframes.is_series())
        throw input_error(
            "message.list needs several superframes; leave superframe.count unset");
    if (superframes.count != 0 && superframes.count < superframes.sources.size())
        settings.warnings.emplace_back(
            "some of network.sources get no turn; raise superframe.count");
}

/// Every radio works this out alike, so they need only share the scenario.
void complete_superframe_length(Settings& settings)
{
    ProtocolSettings& protocol = settings.protocol;
    Superframes& superframes = protocol.superframes;
    if (!superframes.is_series())
        return;
    // The next broadcast is planned a lookahead before it begins.
    superframes.gap = protocol.lookahead;
    ProtocolSettings single = protocol;
    single.superframes = {};
    const Plan longest = Plan(single).with_fragments(protocol.max_fragments);
    if (superframes.slots) {
        const Slot needed = slots_to_allow(longest, {}).value_or(0) + superframes.gap;
        if (*superframes.slots < needed)
            settings.warnings.push_back(fmt::format(
                "superframe.slots is {}, and even with no jammer a broadcast may need {}",
                with_commas(*superframes.slots), with_commas(needed)));
        return;
    }
    const auto slots = slots_to_allow(longest, jammer_of(settings));
    if (!slots && !protocol.max_slots)
        throw input_error("no length of superframe is sure to hold this broadcast; set "
                          "superframe.slots");
    superframes.slots = (slots ? *slots : *protocol.max_slots) + superframes.gap;
}

/// The recording is read when a run needs its samples.
void complete_iq_recording(Settings& settings)
{
    if (settings.level != Level::loopback)
        throw input_error(
            "jammer.file is an IQ recording, which only `epicast loopback` plays");
    if (settings.trace.threshold_db)
        throw input_error("jammer.threshold_db is for measured power, and jammer.file is "
                          "an IQ recording; set its level with jammer.power_db");
    if (!settings.is_given("jammer.duty"))
        settings.jammer.duty = 1;
    if (settings.jammer.duty < 1e-6)
        throw input_error("jammer.duty must be at least 1e-6 for an IQ recording");
    settings.trace.is_iq = true;
    settings.jammer.cells = std::make_shared<std::vector<Cell>>();
}

void complete_jammer(Settings& settings)
{
    auto& jammer = settings.jammer;
    auto& trace = settings.trace;
    if (!settings.is_given("jammer.strategy") && !trace.file.empty())
        jammer.strategy = &strategies::trace;
    else if (!settings.is_given("jammer.strategy") && jammer.budget)
        jammer.strategy = &strategies::uniform;

    const bool names_iq = trace.sample_rate || !trace.datatype.empty() ||
                          names_sigmf(trace.file) ||
                          !datatype_of_ending(trace.file).empty();
    if (jammer.strategy == &strategies::trace && !trace.file.empty() && names_iq) {
        complete_iq_recording(settings);
    } else if (jammer.strategy == &strategies::trace) {
        if (trace.file.empty())
            throw input_error("the trace jammer needs jammer.file");
        const bool picks_channels =
            settings.level != Level::slots && !settings.radio.use_channels.empty();
        if (trace.threshold_db && !trace.channels)
            trace.channels =
                picks_channels ? settings.radio.channels : channels_in_use(settings);
        jammer.cells = std::make_shared<std::vector<Cell>>(
            read_trace_file(trace, jammer.budget, settings.warnings));
    } else if (jammer.strategy != &strategies::none) {
        jammer.budget = jammer.budget.value_or(default_budget);
        if (!trace.file.empty())
            settings.warnings.emplace_back(
                "jammer.file is not played, as jammer.strategy is not trace");
    } else if (jammer.budget.value_or(0) > 0 || !trace.file.empty()) {
        settings.warnings.push_back(
            fmt::format("{} has no effect, as jammer.strategy is none",
                        trace.file.empty() ? "jammer.budget" : "jammer.file"));
    }

    if (trace.gain_db && !trace.is_iq && settings.level != Level::slots)
        settings.warnings.emplace_back(
            "jammer.gain_db has no effect without an IQ recording; see jammer.power_db");

    if (!settings.is_given("protocol.budget_bound"))
        settings.protocol.budget_bound =
            jammer.budget.value_or(jammer.cells ? jammer.cells->size() : 0);
}

void load_key(Settings& settings)
{
    namespace fs = std::filesystem;
    const auto& path = settings.usrp.key_file;
    settings.network_key =
        located_at("usrp.key_file", [&] { return read_key_file(path); });
    if ((fs::status(path).permissions() &
         (fs::perms::group_read | fs::perms::others_read)) != fs::perms::none)
        settings.warnings.push_back("other users can read the key in " + path +
                                    "; make it private with chmod 600");
}

void complete_air(Settings& settings)
{
    if (!settings.is_given("protocol.lookahead"))
        settings.protocol.lookahead = air_lookahead;
    if (!settings.is_given("radio.guard_us") &&
        settings.usrp.time_source == TimeSource::host)
        settings.radio.guard_us = host_time_guard_us;
    if (!settings.is_given("usrp.clock_source") &&
        settings.usrp.time_source == TimeSource::gpsdo)
        settings.usrp.clock_source = ClockSource::gpsdo;
}

void complete_iq(Settings& settings)
{
    if (settings.protocol.nodes > max_iq_nodes)
        throw input_error(fmt::format("network.nodes is {}, and the limit on IQ is {}; "
                                      "`epicast sim` takes more",
                                      with_commas(settings.protocol.nodes),
                                      max_iq_nodes));
    complete_channels(settings);
    // It names the message, its fragment and the sender, whom `confirmed` may then miss.
    const ProtocolSettings& protocol = settings.protocol;
    const bool needs_labels =
        protocol.superframes.is_series() || protocol.max_fragments > 1;
    if (!settings.is_given("radio.frame_version") &&
        (needs_labels || protocol.algorithm->traits().confirms))
        settings.radio.frame_version = 2;
    if (needs_labels && settings.radio.frame_version == 1)
        throw input_error("several superframes, and a message in fragments, need "
                          "radio.frame_version 2");
    if (settings.level == Level::air)
        complete_air(settings);
    else if (!settings.usrp.start_time)
        settings.usrp.start_time = 1;
    if (!settings.usrp.key_file.empty())
        load_key(settings);

    const Layout layout(settings.radio);
    settings.radio.sample_rate = layout.sample_rate();
    if (settings.level == Level::air && !settings.usrp.jammer_gain_db)
        settings.usrp.jammer_gain_db =
            std::round(settings.usrp.tx_gain_db + settings.radio.jam.power_db -
                       jammer_level_at_equal_gain_db(settings));
    if (settings.level == Level::air && !settings.usrp.calibration_file.empty())
        load_calibration(settings);
    const ChannelModel checked(layout, settings.channel, settings.protocol.nodes,
                               settings.seed);
}

} // namespace

Settings completed(Settings settings, Level level)
{
    settings.level = level;
    settings.seed = settings.given_seed;
    complete_turns(settings);
    complete_messages(settings);
    if (settings.level != Level::slots)
        complete_iq(settings);
    complete_jammer(settings);
    if (settings.names_limited_variant && !settings.protocol.channels)
        throw input_error("protocol.algorithm names a (C) variant; give C with "
                          "--channels (network.channels)");
    if (const std::string warning = ignored_keys_warning(settings); !warning.empty())
        settings.warnings.push_back(warning);

    complete_superframe_length(settings);
    const Plan plan(settings.protocol);
    if (settings.protocol.failure_probability && !plan.traits().confirms)
        settings.warnings.emplace_back("protocol.failure_probability has no effect, as "
                                       "protocol.algorithm is not confirmed");
    if (level == Level::slots ||
        (level == Level::loopback && settings.jammer.strategy == &strategies::reactive))
        make_jammer(settings.jammer, plan, settings.seed);
    else
        schedule_of(settings);
    for (auto& warning : plan.warnings())
        settings.warnings.push_back(std::move(warning));
    return settings;
}

} // namespace gr::epicast
