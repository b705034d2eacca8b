// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/parts.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/core.h>

namespace gr::epicast
{

Layout layout_of(const Settings& settings)
{
    if (settings.level == Level::slots)
        throw input_error("IQ samples need a scenario of level loopback or air");
    return Layout(settings.radio);
}

SampleClock clock_of(const Settings& settings)
{
    const Layout layout = layout_of(settings);
    if (!settings.usrp.start_time)
        throw input_error(
            "usrp.start_time is needed, and must be the same on every radio");
    return {layout.sample_rate(), *settings.usrp.start_time};
}

Air air_of(const Settings& settings)
{
    return {layout_of(settings), settings.channel, settings.protocol.nodes,
            settings.seed};
}

NoiseFloor floor_of(const Settings& settings)
{
    if (settings.level == Level::air)
        return noise_floor(settings.radio);
    return noise_floor(settings.radio, air_of(settings).noise_power());
}

std::shared_ptr<const Schedule> schedule_of(const Settings& settings)
{
    return make_schedule(settings.jammer, Plan(settings.protocol), settings.seed);
}

NodeId checked_node(const Settings& settings, std::uint64_t index)
{
    if (index >= settings.protocol.nodes)
        throw input_error(fmt::format("there is no node {}: network.nodes is {}, and "
                                      "nodes are counted from 0",
                                      index, settings.protocol.nodes));
    return static_cast<NodeId>(index);
}

RandomStream private_stream(const Settings& settings, std::uint64_t number)
{
    return settings.level == Level::air ? RandomStream::from_entropy()
                                        : RandomStream(settings.seed, number);
}

} // namespace gr::epicast
