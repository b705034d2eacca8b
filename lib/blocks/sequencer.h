// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/declaration.h"
#include "protocol/node_state.h"

#include <deque>

namespace gr::epicast
{

/// Runs a NodeState against a radio's clock: plans as far ahead as its reports allow,
/// and gives up on those that never come.
class Sequencer
{
public:
    /// How far beyond the lookahead a node plans. It bounds every queue downstream.
    static constexpr Slot window = 64;

    /// An event whose slot is over. A lost listen had no samples, and counts as noise.
    struct Settled {
        Event event;
        bool lost = false;
    };

    struct Output {
        std::vector<Event> actions; ///< to carry out, in slot order
        std::vector<Settled> settled;
        std::optional<Declaration> declaration;
    };

    /// Joins at the first slot that can still be reached at time `now`. A report is
    /// given up `patience` slots after it was due. `plan` must outlive the sequencer.
    Sequencer(const Plan& plan,
              NodeId id,
              const RandomStream& stream,
              std::int64_t now,
              Slot patience);

    Slot joined_at() const { return d_join; }

    /// Every slot before `now` is over.
    void tick(std::int64_t now);

    /// Reports come in slot order, so one that is skipped is lost. Returns false if no
    /// listen waits for this one.
    bool report(Slot slot, Heard heard, bool lost);

    /// Plans what it can, and returns all that is new since the last call.
    Output advance();

    /// It has halted or reached the plan's limit, and the clock has caught up.
    bool finished() const { return d_declared.until == never; }

private:
    struct Pending {
        Event event;
        Slot deadline = 0; ///< the last slot before it is settled with no report
    };

    /// Returns the first slot that it could not plan.
    Slot plan_ahead();
    bool may_decide(Slot slot) const;
    void carry_out(const Event& action);
    void settle_front(Heard heard, bool lost);
    void settle_overdue();
    Slot elapsed() const { return d_now < 0 ? 0 : d_now; }

    Slot d_lookahead;
    Slot d_limit;
    Slot d_patience;
    std::int64_t d_now;
    Slot d_join;
    NodeState d_node;
    std::int64_t d_window_end = 0;
    Slot d_ruled_until = 0;
    bool d_planned_all = false;
    std::deque<Pending> d_pending;
    std::deque<Slot> d_unreported;
    Declaration d_draft;
    Declaration d_declared;
    Output d_output;
};

} // namespace gr::epicast
