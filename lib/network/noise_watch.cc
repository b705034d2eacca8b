// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/noise_watch.h"

#include "protocol/algorithm.h"

#include <fmt/format.h>

namespace gr::epicast
{

bool never_hears_silence(const ProtocolSettings& protocol,
                         std::uint64_t listens,
                         std::uint64_t silence,
                         std::uint64_t noise)
{
    // Adv begins with too few channels, where the nodes drown each other out.
    const std::uint64_t patience =
        100 *
        std::uint64_t{protocol.algorithm->traits().has_helpers ? protocol.nodes : 1};
    return listens >= patience && silence == 0 && 2 * noise > listens;
}

void NoiseWatch::excuse(Slot slot)
{
    d_counted_from = std::max(d_counted_from, slot + 1);
    d_listens = d_silence = d_noise = d_messages = 0;
}

std::string NoiseWatch::note(const Event& event)
{
    constexpr std::uint64_t listens_to_judge_a_share = 2000;
    if (d_has_warned || !event.is_listen() || event.slot < d_counted_from)
        return "";
    ++d_listens;
    d_silence += event.heard == Heard::silence ? 1 : 0;
    d_noise += event.heard == Heard::noise ? 1 : 0;
    d_messages += event.heard == Heard::message ? 1 : 0;

    const Algorithm::Traits traits = d_protocol->algorithm->traits();
    std::string fact;
    if (!traits.halts)
        return "";
    if (traits.confirms) {
        d_has_warned = d_listens >= listens_to_judge_a_share && d_messages == 0;
        return !d_has_warned
                   ? ""
                   : fmt::format(
                         "node {} has heard no message in {} listens, so it cannot halt, "
                         "and nor can those that hear its beacons. Check its links and "
                         "the interference; protocol.max_slots would end the run",
                         event.node, d_listens);
    }
    if (never_hears_silence(*d_protocol, d_listens, d_silence, d_noise))
        fact = "never hears silence";
    else if (!traits.has_helpers && d_listens >= listens_to_judge_a_share &&
             2 * d_noise > d_listens)
        fact =
            fmt::format("hears noise in {}% of its listens", 100 * d_noise / d_listens);
    else
        return "";
    d_has_warned = true;
    return fmt::format(
        "node {} {}, so it cannot halt. Lower the interference or any gain before its "
        "receiver, or raise radio.noise_floor_db; protocol.max_slots would end the run",
        event.node, fact);
}

} // namespace gr::epicast
