// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/series.h"

#include "scenario/parts.h"
#include "sim/estimate.h"
#include "text/file.h"
#include "text/numbers.h"

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// The longer a jammer can block every frame, the better the rate must be known.
Slot time_slots_in(Slot superframe, const Settings& settings)
{
    constexpr Slot fewest = 64, share = 64;
    if (!settings.has_network_time())
        return 0;
    const auto most = static_cast<Slot>(time_lead_s / layout_of(settings).slot_seconds());
    return std::max(fewest, std::min(superframe / share, most));
}

/// The next broadcast is planned a lookahead before it begins, and so are time frames.
Slot gap_in(Slot superframe, const Settings& settings)
{
    return time_slots_in(superframe, settings) +
           settings.protocol.lookahead * (settings.has_network_time() ? 2 : 1);
}

} // namespace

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

void complete_superframe_length(Settings& settings)
{
    ProtocolSettings& protocol = settings.protocol;
    Superframes& superframes = protocol.superframes;
    if (!superframes.is_series())
        return;
    ProtocolSettings single = protocol;
    single.superframes = {};
    const Plan longest = Plan(single).with_fragments(protocol.max_fragments);
    const auto needed = slots_to_allow(longest, superframes.slots ? JammerSettings()
                                                                  : jammer_of(settings));
    if (!superframes.slots && !needed && !protocol.max_slots)
        throw input_error("no length of superframe is sure to hold this broadcast; set "
                          "superframe.slots");
    const Slot broadcast = needed.value_or(protocol.max_slots.value_or(0));

    // The gap follows from the length alone, so that stating the default changes nothing.
    Slot wanted = broadcast;
    while (wanted < broadcast + gap_in(wanted, settings))
        wanted = broadcast + gap_in(wanted, settings);
    const Slot length = superframes.slots.value_or(wanted);
    superframes.slots = length;
    superframes.time_slots = time_slots_in(length, settings);
    superframes.gap = gap_in(length, settings);
    if (needed && length < wanted)
        settings.warnings.push_back(fmt::format(
            "superframe.slots is {}, and even with no jammer a broadcast may need {}",
            with_commas(length), with_commas(wanted)));
}

} // namespace gr::epicast
