// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/adaptive_jammer.h"

#include "protocol/expected_counts.h"

#include <numeric>

namespace gr::epicast
{

AdaptiveJammer::AdaptiveJammer(const JammerSettings& settings, const Plan& plan)
    : Jammer(budget_of(settings)), d_plan(plan), d_fraction(fraction_of(settings)),
      d_step(plan.step(0)), d_nodes(plan.nodes()), d_awake(plan.nodes())
{
    d_nodes[plan.source()].informed = true;
}

void AdaptiveJammer::observe(const Event& event)
{
    if (event.kind == Event::Kind::jam)
        return;
    Node& node = d_nodes[event.node];
    if (event.is_listen()) {
        node.counts.add(event.heard);
        node.streak = event.heard == Heard::beacon
                          ? 0
                          : node.streak + (event.heard == Heard::message ? 1 : 0);
    } else if (event.kind == Event::Kind::informed) {
        node.informed = true;
        ++d_informed_awake;
    } else if (event.kind == Event::Kind::helper) {
        node.helper = true;
    } else if (event.kind == Event::Kind::halted) {
        node.halted = true;
        --d_awake;
        d_informed_awake -= node.informed ? 1 : 0;
    }
}

double AdaptiveJammer::collisions(double rest) const
{
    const OtherNodes others{std::max(static_cast<double>(d_informed_awake) - 1, 0.0),
                            static_cast<double>(d_awake - d_informed_awake)};
    return expected_counts(d_step, rest * static_cast<double>(d_step.rounds), true,
                           others, 0)
        .noise.mean;
}

std::size_t AdaptiveJammer::targets() const
{
    return std::max<std::size_t>(1,
                                 std::llround(d_fraction * static_cast<double>(d_awake)));
}

std::vector<Channel> AdaptiveJammer::choose(Slot slot, const std::vector<Channel>&)
{
    if (slot >= d_step.end) {
        d_step = d_plan.step_at(slot);
        for (Node& node : d_nodes) {
            node.earlier += node.counts[Heard::message];
            node.counts = {};
        }
    }
    const double elapsed = static_cast<double>(slot - d_step.start) /
                           static_cast<double>(d_step.idle_from() - d_step.start);
    std::vector<Channel> channels(elapsed < 1 && jams(elapsed) ? d_step.channels : 0);
    std::iota(channels.begin(), channels.end(), 0);
    return channels;
}

} // namespace gr::epicast
