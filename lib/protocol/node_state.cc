// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"

namespace gr::epicast
{

NodeState::NodeState(const Plan& plan, NodeId id, const RandomStream& stream, Slot join)
    : d_plan(&plan), d_id(id), d_dice(stream)
{
    if (id == 0) {
        d_standing.status = Status::informed;
        d_sends_from = 0;
    }
    begin_step(plan.step_at(join), join);
}

void NodeState::begin_step(const Step& step, Slot from)
{
    d_step = step;
    d_moves = moves_in(step.kind);
    d_counts = {};
    d_partial = from > step.start;
    d_dice.begin(step, from);
}

std::optional<Event> NodeState::take()
{
    const Toss toss = d_dice.peek();
    d_dice.advance();
    return event_of(d_moves[toss.slot >= d_sends_from][toss.second], toss.slot,
                    toss.channel, d_id);
}

std::optional<Event> NodeState::hear(Slot slot, Heard heard)
{
    ++d_counts[heard];
    if (!awaits_message() || heard != Heard::message)
        return std::nullopt;
    d_standing.status = Status::informed;
    d_sends_from = slot + 1 + d_plan->settings().lookahead;
    return Event{slot, d_id, Event::Kind::informed};
}

std::vector<Event> NodeState::end_step()
{
    Verdict verdict = judge(d_counts, d_step.thresholds);
    if (d_partial)
        verdict.good_phase = verdict.quiet = false;
    const Standing before = d_standing;
    d_standing = apply_rule(before, verdict, d_step, d_plan->constants());
    std::vector<Event> changes = changes_between(before, d_standing, d_id, d_step);

    if (informed())
        d_sends_from = 0;
    d_finished = halted() || d_step.index + 1 == d_plan->step_count();
    if (!d_finished)
        begin_step(d_plan->step(d_step.index + 1), d_step.end);
    return changes;
}

std::optional<Event> event_of(Move move, Slot slot, Channel channel, NodeId node)
{
    switch (move) {
    case Move::listen:
        return Event{slot, node, Event::Kind::listen, channel};
    case Move::send_message:
        return Event{slot, node, Event::Kind::send_message, channel};
    case Move::send_beacon:
        return Event{slot, node, Event::Kind::send_beacon, channel};
    case Move::idle:
        break;
    }
    return std::nullopt;
}

std::vector<Event> changes_between(const Standing& before,
                                   const Standing& after,
                                   NodeId node,
                                   const Step& step)
{
    std::vector<Event> changes;
    const auto note = [&](bool happened, Event::Kind kind) {
        if (happened)
            changes.push_back({step.end - 1, node, kind});
    };
    note(before.status == Status::uninformed && after.status != Status::uninformed,
         Event::Kind::informed);
    note(before.status != Status::helper && after.status == Status::helper,
         Event::Kind::helper);
    note(!before.halted && after.halted, Event::Kind::halted);
    return changes;
}

} // namespace gr::epicast
