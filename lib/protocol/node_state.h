// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/action_sampler.h"
#include "protocol/event.h"
#include "protocol/held_fragments.h"
#include "protocol/plan.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace gr::epicast
{

/// One node's part in the protocol, the same in the simulator and on a radio.
///
/// Drive it step by step: take() each decision while next_slot() is not `never`, report
/// each listen to hear(), then end_step(). The decision for slot t may be taken once
/// every listen before slot t − L has been reported, and at any time if
/// !awaits_message(). Within those bounds the order of calls changes nothing.
class NodeState
{
public:
    /// A node that joins after the first slot becomes no helper and does not halt on the
    /// part of a step that it saw. `plan` must outlive the node.
    NodeState(const Plan& plan, NodeId id, const RandomStream& stream, Slot join = 0);

    NodeId id() const { return d_id; }
    const Step& step() const { return d_step; }
    const NodeStatus& status() const { return d_status; }
    bool informed() const { return d_status.informed; }
    bool halted() const { return d_status.halted; }
    /// Whether it sends the message, and no beacon, from `slot` on.
    bool relays_from(Slot slot) const { return d_sends_from <= slot; }
    /// True once it has halted or the plan has no more steps.
    bool finished() const { return d_finished; }

    /// True while a report could still change a decision of this step.
    bool awaits_message() const
    {
        return !informed() && d_step.kind != Step::Kind::adv_step2;
    }

    /// The slot of the next decision, or `never` if this step has no more.
    Slot next_slot() const { return d_sampler.peek().slot; }

    /// Takes that decision: a listen (with `heard` still to fill in), a send, or nothing
    /// when the coin says to send and the node has nothing to say.
    std::optional<Event> take();

    /// For the windowed engine: takes up to ActionSampler::batch decisions before slot
    /// `end`, calling `act(slot, channel, action)`.
    template <typename Act>
    void take_batch(Slot end, Act act)
    {
        const bool informed = next_slot() >= d_sends_from;
        d_sampler.take_batch(informed ? end : std::min(end, d_sends_from),
                             [act, actions = d_actions[informed]](const CoinToss& toss) {
                                 act(toss.slot, toss.channel, actions[toss.coin - 1]);
                             });
    }

    /// Reports a listen of this step, in slot order. Returns the `informed` event if it
    /// informs the node at once; in Adv's step two that waits for the step's end.
    std::optional<Event> hear(Slot slot, Heard heard);
    /// The same for a frame with a fragment of a long message. The kth informs the node.
    std::optional<Event> hear(Slot slot, Heard heard, Fragment fragment);

    /// For the windowed engine: counts listens that the feedback rule would ignore, and
    /// whose order does not matter.
    void hear(const Counts& counts) { d_counts += counts; }

    /// For the windowed engine: starts to fetch what take() reads into the cache.
    void prefetch() const
    {
        for (const void* part :
             std::array<const void*, 5>{&d_step, &d_status, &d_id, &d_sampler, &d_counts})
            __builtin_prefetch(part);
    }

    /// Applies the rule and moves to the next step. Call it once next_slot() is `never`
    /// and all listens are reported. Returns the changes: informed, helper, confirmed,
    /// halted.
    std::vector<Event> end_step();

    /// Whether what it has heard so far shows that every node is informed.
    bool has_evidence() const;

private:
    void begin_step(const Step& step, Slot from);
    std::optional<Event> apply_feedback(Slot slot, Heard feedback);

    const Plan* d_plan;
    Step d_step;
    NodeStatus d_status;
    Counts d_counts;
    Slot d_sends_from = never; ///< the lookahead delays a relay until this slot
    NodeId d_id;
    std::array<std::array<Action, 2>, 2> d_actions{}; ///< the slot rule, tabulated
    bool d_joined_midway = false;
    bool d_finished = false;
    ActionSampler d_sampler;
    std::unique_ptr<HeldFragments> d_fragments; ///< null unless messages may be long
};

/// Empty for an idle action.
std::optional<Event> event_of(Action action, Slot slot, Channel channel, NodeId node);

/// The events that mark a change of status in `slot`.
std::vector<Event> changes_between(const NodeStatus& before,
                                   const NodeStatus& after,
                                   NodeId node,
                                   Slot slot);

} // namespace gr::epicast
