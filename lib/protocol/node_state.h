// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/dice.h"
#include "protocol/event.h"
#include "protocol/plan.h"
#include "protocol/rules.h"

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
    /// Node 0 is the source. A node that joins after slot 0 becomes no helper and does
    /// not halt on the part of a step or epoch that it saw. `plan` must outlive the node.
    NodeState(const Plan& plan, NodeId id, const RandomStream& stream, Slot join = 0);

    NodeId id() const { return d_id; }
    const Step& step() const { return d_step; }
    Status status() const { return d_standing.status; }
    bool informed() const { return status() != Status::uninformed; }
    bool halted() const { return d_standing.halted; }
    /// True once it has halted or the plan has no more steps.
    bool finished() const { return d_finished; }

    /// True while a report could still change a decision of this step.
    bool awaits_message() const
    {
        return !informed() && d_step.kind != Step::Kind::census;
    }

    /// The slot of the next decision, or `never` if this step has no more.
    Slot next_slot() const { return d_dice.peek().slot; }

    /// Takes that decision: a listen (with `heard` still to fill in), a send, or nothing
    /// when the coin says to send and the node has nothing to say.
    std::optional<Event> take();

    /// Takes up to Dice::batch decisions before slot `end`, calling `act(slot, channel,
    /// move)`.
    template <typename Act>
    void take_batch(Slot end, Act act)
    {
        d_dice.take_batch(
            end, [act, &moves = d_moves, from = d_sends_from](const Toss& toss) {
                act(toss.slot, toss.channel, moves[toss.slot >= from][toss.second]);
            });
    }

    /// Reports a listen of this step, in slot order. Returns the `informed` event if it
    /// informs the node at once; in Adv's step two that waits for the step's end.
    std::optional<Event> hear(Slot slot, Heard heard);

    /// Reports many listens at once. None may be one that informs the node at once.
    void hear(const Counts& counts) { d_counts += counts; }

    /// Applies the rule and moves to the next step. Call it once next_slot() is `never`
    /// and all listens are reported. Returns the changes: informed, helper, halted.
    std::vector<Event> end_step();

private:
    void begin_step(const Step& step, Slot from);

    const Plan* d_plan;
    NodeId d_id;
    Step d_step;
    Standing d_standing;
    Moves d_moves{};
    Counts d_counts;
    Slot d_sends_from = never;
    bool d_partial = false;
    bool d_finished = false;
    Dice d_dice;
};

/// Empty for an idle move.
std::optional<Event> event_of(Move move, Slot slot, Channel channel, NodeId node);

/// The events that mark a change of standing made by the rule of `step`.
std::vector<Event> changes_between(const Standing& before,
                                   const Standing& after,
                                   NodeId node,
                                   const Step& step);

} // namespace gr::epicast
