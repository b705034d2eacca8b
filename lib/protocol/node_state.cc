// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"

namespace gr::epicast
{

NodeState::NodeState(const Plan& plan, NodeId id, const RandomStream& stream, Slot join)
    : d_plan(&plan), d_id(id), d_sampler(stream)
{
    if (plan.settings().max_fragments > 1)
        d_fragments = std::make_unique<HeldFragments>(stream.sibling());
    if (id == plan.source()) {
        d_status.informed = true;
        d_status.fragments = plan.settings().broadcast.fragments;
        d_sends_from = 0;
    }
    begin_step(plan.step_at(join), join);
}

void NodeState::begin_step(const Step& step, Slot from)
{
    d_step = step;
    d_counts = {};
    d_joined_midway = from > step.start;
    d_sampler.begin(step, from);
    for (const bool informed : {false, true})
        for (unsigned coin = 1; coin <= step.coin_faces(); ++coin)
            d_actions[informed][coin - 1] =
                d_plan->algorithm().slot_rule(step, informed, coin);
}

std::optional<Event> NodeState::take()
{
    const CoinToss toss = d_sampler.peek();
    d_sampler.advance();
    const bool informed = toss.slot >= d_sends_from;
    const Action action = d_plan->algorithm().slot_rule(d_step, informed, toss.coin);
    std::optional<Event> event = event_of(action, toss.slot, toss.channel, d_id);
    if (d_status.fragments > 1 && event && event->is_send())
        event->fragment =
            informed ? d_fragments->draw_any() : d_fragments->relay(toss.slot);
    return event;
}

std::optional<Event> NodeState::hear(Slot slot, Heard heard)
{
    d_counts.add(heard);
    return apply_feedback(slot, heard);
}

std::optional<Event> NodeState::hear(Slot slot, Heard heard, Fragment fragment)
{
    if (informed() || !d_fragments)
        return hear(slot, heard);
    d_status.fragments = fragment.needed;
    d_fragments->add(fragment.number, slot + 1 + d_plan->settings().lookahead);
    const bool is_complete = d_fragments->count() >= fragment.needed;
    // What it hears while it lacks the message is no evidence that all have it.
    d_counts.add(is_complete ? heard : Heard::beacon);
    return is_complete ? apply_feedback(slot, Heard::message) : std::nullopt;
}

std::optional<Event> NodeState::apply_feedback(Slot slot, Heard feedback)
{
    const bool was_informed = informed();
    d_plan->algorithm().feedback_rule(d_status, d_step, feedback);
    if (informed() == was_informed)
        return std::nullopt;
    d_sends_from = slot + 1 + d_plan->settings().lookahead;
    return Event{slot, d_id, Event::Kind::informed};
}

std::vector<Event> NodeState::end_step()
{
    ThresholdTests tests = d_step.thresholds.test(d_counts);
    if (d_joined_midway)
        tests.good_phase = tests.quiet = tests.deserted = false;

    const NodeStatus before = d_status;
    d_plan->algorithm().end_of_step_rule(d_status, tests, d_step, d_plan->settings());
    std::vector<Event> changes = changes_between(before, d_status, d_id, d_step.end - 1);

    if (informed())
        d_sends_from = 0;
    d_finished = halted() || d_step.index + 1 == d_plan->step_count();
    if (!d_finished)
        begin_step(d_plan->step(d_step.index + 1), d_step.end);
    return changes;
}

bool NodeState::has_evidence() const
{
    if (halted())
        return d_status.confirmed;
    NodeStatus status = d_status;
    const Algorithm& algorithm = d_plan->algorithm();
    if (!d_finished)
        algorithm.end_of_step_rule(status, d_step.thresholds.test(d_counts), d_step,
                                   d_plan->settings());
    return algorithm.has_evidence(status, d_plan->settings());
}

std::optional<Event> event_of(Action action, Slot slot, Channel channel, NodeId node)
{
    switch (action) {
    case Action::listen:
        return Event{slot, node, Event::Kind::listen, channel};
    case Action::send_message:
        return Event{slot, node, Event::Kind::send_message, channel};
    case Action::send_beacon:
        return Event{slot, node, Event::Kind::send_beacon, channel};
    case Action::idle:
        break;
    }
    return std::nullopt;
}

std::vector<Event>
changes_between(const NodeStatus& before, const NodeStatus& after, NodeId node, Slot slot)
{
    std::vector<Event> changes;
    if (after.informed && !before.informed)
        changes.push_back({slot, node, Event::Kind::informed});
    if (after.helper && !before.helper)
        changes.push_back({slot, node, Event::Kind::helper});
    if (after.confirmed && !before.confirmed)
        changes.push_back({slot, node, Event::Kind::confirmed});
    if (after.halted && !before.halted)
        changes.push_back({slot, node, Event::Kind::halted});
    return changes;
}

} // namespace gr::epicast
