// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/message_buffer.h"
#include "network/node_reports.h"
#include "phy/receiver.h"

#include <memory>
#include <set>

namespace gr::epicast
{

/// One node through all the superframes of a run: a fresh Sequencer for each, the queue
/// of its own messages, and the delivery of the others', once each.
class SuperframeNode
{
public:
    struct Action {
        Event event; ///< its slot has wrapped round if it is before slot 0
        Frame frame; ///< of a send
    };

    struct Output {
        std::vector<Action> actions; ///< in slot order
        std::vector<NodeReport> reports;
        std::optional<TimeAdvance> time_advance;
    };

    /// `settings` must outlive it. See Sequencer for `report_timeout`.
    SuperframeNode(const Settings& settings, Plan plan, NodeId id, Slot report_timeout);

    /// Takes a message to broadcast, or with `every_turn` one to send until there is
    /// another. Throws input_error for one that it cannot send.
    void offer(Bytes bytes, bool every_turn = false);
    std::size_t queued() const { return d_queue.size(); }
    /// A single broadcast does not begin without its message.
    bool lacks_only_message() const;

    /// Every slot before `now` is over. The first call joins the run: a single broadcast
    /// at once, and a series at the next superframe.
    void tick(std::int64_t now);
    /// As Sequencer's. `frame` is what it decoded, if anything.
    void report(Slot slot, Heard heard, bool lost, const Frame& frame);
    Slot first_unreported() const
    {
        return d_sequencer ? d_sequencer->first_unreported() : never;
    }

    /// Plans what it can, and returns all that is new. It pauses between superframes, so
    /// call it again while is_due().
    Output advance();
    /// The next superframe can begin.
    bool is_due() const;
    /// It is due, and would spend one of a finite number of turns on nothing, though
    /// messages have been coming or may be about to. Virtual time can wait for one.
    bool would_waste_turn() const;

    /// The first slot that it has not planned.
    Slot planned_until() const { return d_declared.until; }
    bool finished() const { return d_now && !superframes().has(d_index); }

private:
    const Superframes& superframes() const { return d_settings.protocol.superframes; }
    bool is_own_turn() const { return superframes().source_of(d_index) == d_id; }
    /// When superframe d_index is planned: a lookahead before it begins.
    std::int64_t due_at() const;
    void join(std::int64_t now);
    void send_time_frames();
    void begin_superframe();
    void take_turn();
    void follow_sequencer();
    void hold(Slot elapsed);
    void end_superframe();
    void declare();

    const Settings& d_settings;
    NodeId d_id;
    Slot d_report_timeout;
    std::optional<std::int64_t> d_now;
    std::uint64_t d_index = 0; ///< the superframe under way, or else the next

    /// On the heap, as the sequencer points to it.
    std::unique_ptr<Plan> d_plan;
    std::optional<Sequencer> d_sequencer;
    MessageBuffer d_buffer;
    std::set<NodeId> d_heard;
    std::optional<MessageRecord> d_sent;

    MessageQueue d_queue;
    bool d_last_turn_was_idle = false;
    std::map<NodeId, std::uint32_t> d_last_delivered; ///< by source
    bool d_has_warned = false;
    std::int64_t d_next_time_slot = INT64_MIN;

    TimeAdvance d_draft;
    TimeAdvance d_declared;
    Output d_output;
};

} // namespace gr::epicast
