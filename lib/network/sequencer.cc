// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/sequencer.h"

#include "phy/samples.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gr::epicast
{

Sequencer::Sequencer(const Plan& plan,
                     NodeId id,
                     const RandomStream& stream,
                     std::int64_t now,
                     Slot report_timeout)
    : d_lookahead(plan.settings().lookahead), d_limit(plan.limit()),
      d_report_timeout(report_timeout), d_now(now),
      d_join(now < static_cast<std::int64_t>(plan.first_slot()) ? plan.first_slot()
                                                                : now + 1 + d_lookahead),
      d_node(plan, id, stream, d_join)
{
    d_draft.node = id;
}

void Sequencer::tick(std::int64_t now)
{
    d_now = std::max(d_now, now);
    settle_overdue();
}

bool Sequencer::awaits_report(Slot slot) const
{
    return std::binary_search(d_unreported.begin(), d_unreported.end(), slot);
}

bool Sequencer::report(Slot slot,
                       Heard heard,
                       bool lost,
                       std::optional<Fragment> fragment)
{
    if (!awaits_report(slot))
        return false;
    while (d_pending.front().event.slot < slot)
        settle_front(Heard::noise, true);
    settle_front(heard, lost, fragment);
    return true;
}

Sequencer::Output Sequencer::advance()
{
    if (finished())
        return {};
    // In strides, so that the blocks downstream wake once for many requests.
    const auto reach = d_now + static_cast<std::int64_t>(d_lookahead + window);
    if (d_declared.until == 0 ||
        reach >= d_window_end + static_cast<std::int64_t>(window / 2))
        d_window_end = reach;
    d_draft.until = plan_ahead();
    settle_overdue();
    d_draft.wake = d_unreported.empty();
    if (d_planned_all && d_pending.empty() && elapsed() >= d_draft.until) {
        d_draft.until = never;
        d_draft.wake = false;
    }
    if (d_draft.until != d_declared.until || d_draft.wake != d_declared.wake) {
        d_output.time_advance = d_declared = d_draft;
        d_draft.listens.clear();
    }
    return std::exchange(d_output, {});
}

Slot Sequencer::plan_ahead()
{
    while (!d_node.finished()) {
        const Slot slot = d_node.next_slot();
        const Slot step_end = d_node.step().end;
        if (slot < d_limit) {
            if (!may_decide(slot))
                return slot;
            if (const auto action = d_node.take())
                carry_out(*action);
        } else if (step_end > d_limit) {
            d_planned_all = true;
            return d_limit;
        } else if (!d_unreported.empty()) {
            return step_end;
        } else {
            for (const Event& change : d_node.end_step())
                d_pending.push_back({change, change.slot});
            d_ruled_until = step_end;
        }
    }
    d_planned_all = true;
    return d_ruled_until;
}

bool Sequencer::may_decide(Slot slot) const
{
    const bool report_matters = d_node.awaits_message() && !d_unreported.empty() &&
                                d_unreported.front() + d_lookahead < slot;
    return !report_matters && static_cast<std::int64_t>(slot) < d_window_end;
}

void Sequencer::carry_out(const Event& action)
{
    Slot deadline = action.slot;
    if (action.is_listen()) {
        deadline = std::max(action.slot, elapsed()) + d_report_timeout;
        d_unreported.push_back(action.slot);
        d_draft.listens.push_back(action.slot);
    } else {
        ++d_draft.bursts;
    }
    d_pending.push_back({action, deadline});
    d_output.actions.push_back(action);
}

void Sequencer::settle_overdue()
{
    while (!d_pending.empty() && d_pending.front().deadline < elapsed())
        settle_front(Heard::noise, true);
}

void Sequencer::settle_front(Heard heard, bool lost, std::optional<Fragment> fragment)
{
    Event event = d_pending.front().event;
    d_pending.pop_front();
    if (event.kind != Event::Kind::listen) {
        d_output.settled.push_back({event});
        return;
    }
    d_unreported.pop_front();
    event.heard = heard;
    d_output.settled.push_back({event, lost});
    if (const auto informed = fragment ? d_node.hear(event.slot, heard, *fragment)
                                       : d_node.hear(event.slot, heard))
        d_output.settled.push_back({*informed});
}

void check_planned_bursts(NodeId nodes, Slot lookahead, std::size_t slot_samples)
{
    constexpr double max_gib = 8;
    const auto slots = static_cast<double>(lookahead + Sequencer::window);
    const double gib = nodes * slots * slot_samples * sizeof(gr_complex) / (1U << 30U);
    if (gib > max_gib)
        throw input_error(fmt::format(
            "the bursts that are planned ahead could take {:.1f} GiB, and the limit is "
            "{}; lower protocol.lookahead, the nodes, the channels or the slot's length",
            gib, max_gib));
}

} // namespace gr::epicast
