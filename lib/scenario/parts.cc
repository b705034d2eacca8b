// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/parts.h"

#include "phy/jam_synthesizer.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{

void require_iq(const Settings& settings)
{
    if (settings.level == Level::slots)
        throw input_error("IQ samples need a scenario of level loopback or air");
}

Layout layout_of(const Settings& settings)
{
    require_iq(settings);
    return Layout(settings.radio);
}

std::shared_ptr<SampleClock> clock_of(const Settings& settings)
{
    const Layout layout = layout_of(settings);
    if (!settings.usrp.start_time)
        throw input_error(
            "usrp.start_time is needed, and must be the same on every radio");
    return std::make_shared<SampleClock>(layout.sample_rate(), *settings.usrp.start_time);
}

ChannelModel channel_model_of(const Settings& settings)
{
    return {layout_of(settings), settings.channel, settings.protocol.nodes,
            settings.seed};
}

NoiseFloor floor_of(const Settings& settings)
{
    if (settings.level == Level::air)
        return noise_floor(settings.radio);
    return noise_floor(settings.radio, settings.channel.noise_power());
}

JammerSettings jammer_of(const Settings& settings)
{
    JammerSettings jammer = settings.jammer;
    if (settings.level == Level::slots || settings.radio.use_channels.empty())
        return jammer;
    for (Channel& channel : jammer.channels)
        channel = settings.radio.from_band(channel);
    if (jammer.cells) {
        auto cells = *jammer.cells;
        for (Cell& cell : cells)
            cell.channel = settings.radio.from_band(cell.channel);
        std::sort(cells.begin(), cells.end());
        jammer.cells = std::make_shared<std::vector<Cell>>(std::move(cells));
    }
    return jammer;
}

std::shared_ptr<const Schedule> schedule_of(const Settings& settings)
{
    return make_schedule(jammer_of(settings), Plan(settings.protocol), settings.seed);
}

void require_schedule(const Settings& settings, const std::string& cure)
{
    if (settings.trace.is_iq)
        throw input_error(
            "jammer.file is an IQ recording, which has no schedule of cells; " + cure);
}

Receiver receiver_of(const Settings& settings)
{
    const Layout layout = layout_of(settings);
    const NoiseFloor floor = floor_of(settings);
    return {{layout, floor}, {layout, frame_key(settings), run_id(settings), floor}};
}

Channel channels_in_use(const Settings& settings)
{
    const auto& limit = settings.protocol.channels;
    const auto wanted = channels_wanted(settings.protocol);
    return wanted ? std::min(*wanted, limit.value_or(never))
                  : limit.value_or(settings.radio.channels);
}

double jammer_level_at_equal_gain_db(const Settings& settings)
{
    return to_db(jam_channel_power(layout_of(settings)) / Layout::burst_power);
}

NodeId checked_node(const Settings& settings, std::uint64_t index)
{
    if (index >= settings.protocol.nodes)
        throw input_error(fmt::format("there is no node {}: network.nodes is {}, and "
                                      "nodes are counted from 0",
                                      index, settings.protocol.nodes));
    return static_cast<NodeId>(index);
}

RandomStream
action_stream(const Settings& settings, NodeId node, std::uint64_t superframe)
{
    return settings.level == Level::air
               ? RandomStream::from_entropy()
               : RandomStream(superframe_seed(settings.seed, superframe), node);
}

RandomStream nonce_stream(const Settings& settings, NodeId node)
{
    constexpr std::uint64_t first_stream = std::uint64_t{1} << 40U;
    return settings.level == Level::air
               ? RandomStream::from_entropy()
               : RandomStream(settings.seed, first_stream + node);
}

} // namespace gr::epicast
