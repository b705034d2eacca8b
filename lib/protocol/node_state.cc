// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"

namespace gr::epicast
{

NodeState::NodeState(const Plan& plan, NodeId id, const RandomStream& stream, Slot join)
    : d_plan(&plan), d_id(id), d_sampler(stream)
{
    if (id == plan.source()) {
        d_status.informed = true;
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
    return event_of(action, toss.slot, toss.channel, d_id);
}

std::optional<Event> NodeState::hear(Slot slot, Heard heard)
{
    const bool was_informed = informed();
    d_counts.add(heard);
    d_plan->algorithm().feedback_rule(d_status, d_step, heard);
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
