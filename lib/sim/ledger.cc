// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/ledger.h"

#include <algorithm>

namespace gr::epicast
{

Ledger::Ledger(const Plan& plan,
               std::shared_ptr<const Schedule> schedule,
               std::optional<NodeId> only)
    : d_algorithm(plan.algorithm()), d_schedule(std::move(schedule)), d_only(only),
      d_limit(plan.limit()), d_end(d_limit)
{
    d_result.variant = plan.variant();
    d_result.nodes.resize(only ? 1 : plan.nodes());
    if (only.value_or(0) == 0) {
        d_result.nodes[0].informed_at = 0;
        d_informed = 1;
    }
}

void Ledger::record(const Event& event)
{
    if (event.slot >= d_end || (d_only && event.node != *d_only))
        return;
    NodeResult& result = node(event.node);
    switch (event.kind) {
    case Event::Kind::send_message:
    case Event::Kind::send_beacon:
        ++result.sends;
        return;
    case Event::Kind::listen:
        ++result.count_of(event.heard);
        return;
    case Event::Kind::informed:
        result.informed_at = event.slot + 1;
        ++d_informed;
        break;
    case Event::Kind::helper:
        result.helper_at = event.slot + 1;
        ++d_helpers;
        break;
    case Event::Kind::halted:
        result.halted_at = event.slot + 1;
        ++d_halted;
        d_uninformed_halt = d_uninformed_halt || !result.informed_at;
        break;
    }
    if (complete()) {
        d_end = event.slot + 1;
    } else if (event.slot + 1 < d_limit) {
        // A later event of the same slot may still rescue the last node.
        d_end = stranded() ? event.slot + 1 : d_limit;
    }
}

bool Ledger::complete() const
{
    const std::size_t nodes = d_result.nodes.size();
    return d_algorithm == Algorithm::flood ? d_informed == nodes && !d_only
                                           : d_halted == nodes;
}

// Adv halts only by way of hearing messages, and these nodes have nobody left to hear.
bool Ledger::stranded() const
{
    const std::size_t awake = d_result.nodes.size() - d_halted;
    return d_algorithm == Algorithm::adv && d_halted > 0 &&
           (d_informed == d_halted || (awake == 1 && d_helpers == d_halted));
}

Outcome Ledger::outcome(Slot elapsed) const
{
    if (d_uninformed_halt)
        return Outcome::uninformed_halt;
    if (elapsed < d_end)
        return Outcome::interrupted;
    const bool flooded =
        d_algorithm == Algorithm::flood && d_informed == d_result.nodes.size();
    return complete() || flooded ? Outcome::success : Outcome::slot_limit;
}

RunResult Ledger::result(Slot elapsed) const& { return Ledger(*this).result(elapsed); }

RunResult Ledger::result(Slot elapsed) &&
{
    d_result.outcome = outcome(elapsed);
    d_result.slots = std::min(elapsed, d_end);
    d_result.jammer_cost = d_schedule ? d_schedule->spent_before(d_result.slots) : 0;
    return std::move(d_result);
}

} // namespace gr::epicast
