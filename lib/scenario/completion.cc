// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/resolve.h"

#include "adversary/schedule.h"
#include "channel/channel_model.h"
#include "scenario/calibration_file.h"
#include "scenario/iq_file_name.h"
#include "scenario/key_file.h"
#include "scenario/messages.h"
#include "scenario/parts.h"
#include "scenario/series.h"
#include "scenario/trace_file.h"
#include "scenario/values.h"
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

void complete_oscillators(Settings& settings)
{
    ChannelSettings& channel = settings.channel;
    const UsrpSettings& usrp = settings.usrp;
    channel.carrier_hz = usrp.frequency_hz.value_or(channel.carrier_hz);
    if (settings.has_network_time() && !settings.is_given("channel.oscillator_ppm"))
        channel.oscillator_ppm = usrp.clock_ppm;
    if (channel.oscillator_ppm > 0 && !settings.is_given("channel.wander_ppm"))
        channel.wander_ppm = UsrpSettings().wander_ppm;
    const double cfo_hz = 2e-6 * usrp.clock_ppm * channel.carrier_hz;
    if (settings.has_network_time() && usrp.clock_source == ClockSource::internal &&
        cfo_hz > settings.radio.max_cfo_hz)
        settings.warnings.push_back(
            fmt::format("oscillators within usrp.clock_ppm may be {:.0f} Hz apart at "
                        "this frequency; raise radio.max_cfo_hz",
                        cfo_hz));
}

void complete_iq(Settings& settings)
{
    if (settings.protocol.nodes > max_iq_nodes)
        throw input_error(fmt::format("network.nodes is {}, and the limit on IQ is {}; "
                                      "`epicast sim` takes more",
                                      with_commas(settings.protocol.nodes),
                                      max_iq_nodes));
    complete_channels(settings);
    complete_oscillators(settings);
    // It names the message, its fragment and the sender, whom `confirmed` may then miss.
    const ProtocolSettings& protocol = settings.protocol;
    const bool needs_labels = protocol.superframes.is_series() ||
                              protocol.max_fragments > 1 || settings.has_network_time();
    if (!settings.is_given("radio.frame_version") &&
        (needs_labels || protocol.algorithm->traits().confirms))
        settings.radio.frame_version = 2;
    if (needs_labels && settings.radio.frame_version == 1)
        throw input_error("several superframes, a message in fragments and network time "
                          "each need radio.frame_version 2");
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
