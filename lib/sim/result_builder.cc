// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/result_builder.h"

#include <algorithm>

namespace gr::epicast
{

ResultBuilder::ResultBuilder(const Plan& plan, std::optional<NodeId> only)
    : d_traits(plan.traits()), d_only(only), d_first(plan.first_slot()),
      d_limit(plan.limit()), d_end(d_limit)
{
    d_result.variant = plan.variant();
    d_result.confirms = d_traits.confirms;
    d_result.source = plan.source();
    if (plan.settings().superframes.is_series())
        d_result.superframe = plan.superframe();
    d_result.nodes.resize(only ? 1 : plan.nodes());
    if (!only || *only == plan.source()) {
        node(plan.source()).informed_at = 0;
        d_informed = 1;
    }
}

void ResultBuilder::record(const Event& event)
{
    const bool followed = !d_only || event.node == *d_only || event.node == jammer_radio;
    if (event.slot >= d_end || !followed)
        return;

    const Slot elapsed = event.slot + 1 - d_first;
    switch (event.kind) {
    case Event::Kind::jam:
        ++d_result.jammer_cost;
        return;
    case Event::Kind::send_message:
    case Event::Kind::send_beacon:
        ++node(event.node).sends;
        return;
    case Event::Kind::listen:
        ++node(event.node).count_of(event.heard);
        return;
    case Event::Kind::confirmed:
        node(event.node).confirmed = true;
        return;
    case Event::Kind::informed:
        node(event.node).informed_at = elapsed;
        ++d_informed;
        break;
    case Event::Kind::helper:
        node(event.node).helper_at = elapsed;
        ++d_helpers;
        break;
    case Event::Kind::halted:
        node(event.node).halted_at = elapsed;
        ++d_halted;
        d_uninformed_halt = d_uninformed_halt || !node(event.node).informed_at;
        break;
    }
    if (complete()) {
        d_end = event.slot + 1;
    } else if (event.slot + 1 < d_limit) {
        // A later event of the same slot may still rescue the last node.
        d_end = stranded() ? event.slot + 1 : d_limit;
    }
}

bool ResultBuilder::complete() const
{
    const std::size_t nodes = d_result.nodes.size();
    return d_traits.halts ? d_halted == nodes : d_informed == nodes && !d_only;
}

// Adv and `confirmed` halt only by way of hearing messages, and these nodes have nobody
// left to hear.
bool ResultBuilder::stranded() const
{
    const std::size_t awake = d_result.nodes.size() - d_halted;
    if (d_halted == 0 || !(d_traits.has_helpers || d_traits.confirms))
        return false;
    return d_informed == d_halted ||
           (d_traits.has_helpers && awake == 1 && d_helpers == d_halted);
}

Outcome ResultBuilder::outcome(Slot now) const
{
    if (d_uninformed_halt)
        return Outcome::uninformed_halt;
    if (now < d_end)
        return Outcome::interrupted;
    const bool flooded = !d_traits.halts && d_informed == d_result.nodes.size();
    return complete() || flooded ? Outcome::success : Outcome::slot_limit;
}

RunResult ResultBuilder::result(Slot now) const&
{
    return ResultBuilder(*this).result(now);
}

RunResult ResultBuilder::result(Slot now) &&
{
    d_result.outcome = outcome(now);
    d_result.slots = std::clamp(now, d_first, d_end) - d_first;
    return std::move(d_result);
}

} // namespace gr::epicast
