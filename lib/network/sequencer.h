// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/node_state.h"

#include <deque>

namespace gr::epicast
{

/// A node's notice to a simulated channel that it has planned every slot before `until`.
struct TimeAdvance {
    NodeId node = 0;
    Slot until = 0;            ///< `never` once the node has finished
    std::uint64_t bursts = 0;  ///< sent since the run began
    std::vector<Slot> listens; ///< added since its last notice
    bool wake = false;         ///< it waits to be told that the time is `until`
};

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
        std::optional<TimeAdvance> time_advance;
    };

    /// Joins at the first slot that can still be reached at time `now`. A report is
    /// given up `report_timeout` slots after it was due. `plan` must outlive the
    /// sequencer.
    Sequencer(const Plan& plan,
              NodeId id,
              const RandomStream& stream,
              std::int64_t now,
              Slot report_timeout);

    Slot joined_at() const { return d_join; }
    const NodeState& node() const { return d_node; }
    /// The first slot that it has not planned.
    Slot planned_until() const { return d_declared.until; }
    /// The slot of the oldest listen that awaits its report, or `never`.
    Slot first_unreported() const
    {
        return d_unreported.empty() ? never : d_unreported.front();
    }

    /// Every slot before `now` is over.
    void tick(std::int64_t now);

    /// Reports come in slot order, so one that is skipped is lost. Returns false if no
    /// listen waits for this one.
    bool report(Slot slot,
                Heard heard,
                bool lost,
                std::optional<Fragment> fragment = std::nullopt);
    bool awaits_report(Slot slot) const;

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
    void
    settle_front(Heard heard, bool lost, std::optional<Fragment> fragment = std::nullopt);
    void settle_overdue();
    Slot elapsed() const { return d_now < 0 ? 0 : d_now; }

    Slot d_lookahead;
    Slot d_limit;
    Slot d_report_timeout;
    std::int64_t d_now;
    Slot d_join;
    NodeState d_node;
    std::int64_t d_window_end = 0;
    Slot d_ruled_until = 0;
    bool d_planned_all = false;
    std::deque<Pending> d_pending;
    std::deque<Slot> d_unreported;
    TimeAdvance d_draft;
    TimeAdvance d_declared;
    Output d_output;
};

/// Throws input_error if the bursts that `nodes` plan ahead could exhaust the memory.
void check_planned_bursts(NodeId nodes, Slot lookahead, std::size_t slot_samples);

} // namespace gr::epicast
