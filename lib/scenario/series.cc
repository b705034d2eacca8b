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
    const Slot length =
        superframes.slots.value_or(needed.value_or(protocol.max_slots.value_or(0)));

    // The next broadcast is planned a lookahead before it begins, and so are time frames.
    superframes.gap = protocol.lookahead;
    if (settings.has_network_time()) {
        // The longer a jammer can block every frame, the better the rate must be known.
        constexpr Slot fewest = 64, share = 64;
        const auto most =
            static_cast<Slot>(time_lead_s / layout_of(settings).slot_seconds());
        superframes.time_slots = std::max(fewest, std::min(length / share, most));
        superframes.gap += superframes.time_slots + protocol.lookahead;
    }
    if (!superframes.slots)
        superframes.slots = length + superframes.gap;
    else if (const Slot wanted = needed.value_or(0) + superframes.gap; length < wanted)
        settings.warnings.push_back(fmt::format(
            "superframe.slots is {}, and even with no jammer a broadcast may need {}",
            with_commas(length), with_commas(wanted)));
}

} // namespace gr::epicast
