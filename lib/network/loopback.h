// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/looped_recording.h"
#include "network/noise_watch.h"
#include "network/series_merger.h"
#include "network/slot_player.h"
#include "network/superframe_node.h"
#include "phy/interference_meter.h"
#include "recording/recording.h"
#include "sim/engines.h"

namespace gr::epicast
{

struct LoopbackOptions {
    RunOptions run;
    unsigned threads = 0; ///< the most that work on the samples; 0 for every core
    std::shared_ptr<Recording> recording;
    /// Called often, on the caller's thread, with the run so far.
    std::function<void(const RunResult&)> progress;
    std::function<void(const std::string&)> warn;
    /// If it is null and the scenario names one, the file is read.
    std::shared_ptr<const LoopedRecording> jammer_recording;
    /// Gives the samples to add to each slot in turn; empty for none.
    std::function<Samples()> interference;
    /// Gets the band of each slot in turn, as an observer sees it.
    std::function<void(const Samples&)> observer;

    /// Gets the result of each superframe as it ends.
    std::function<void(const Result&)> on_result;
    /// Gets each message once for each node, in order of time.
    std::function<void(NodeId, const MessageHeld&)> on_delivery;
    /// Gets a source's verdict on the message of each of its turns.
    std::function<void(NodeId, const SuperframeEnded&)> on_sent;
    /// A last chance to offer() one; see SuperframeNode::would_waste_turn().
    std::function<void(NodeId)> await_message;
};

/// A whole network as IQ samples. It calls the code that the blocks call, on the same
/// samples, and so gives the run of their flowgraph without a thread for each block.
///
/// It lets the nodes plan as far as they can, plays those slots, and reports what each
/// listener heard. Planned slots do not depend on each other, so they play in parallel.
class Loopback
{
public:
    /// Throws input_error for a scenario that it cannot run to its end.
    static void check(const Settings& settings);

    /// `settings` must outlive it.
    Loopback(const Settings& settings, LoopbackOptions options);

    /// As SuperframeNode's.
    void offer(NodeId node, Bytes bytes, bool every_turn = false);
    std::size_t queued(NodeId node) const { return d_nodes[node].protocol.queued(); }
    /// It cannot play without.
    bool lacks_only_message() const
    {
        return d_nodes[d_plan.source()].protocol.lacks_only_message();
    }

    /// From the next slot on.
    void apply(const ControlValues& controls);
    /// Plays a batch of slots: at least one, and at most `max_slots`.
    void play(Slot max_slots = never);

    Slot now() const { return d_now; }
    bool complete() const { return d_merger.complete(); }
    RunResult run() const { return d_merger.run(); }
    Result result() const { return d_merger.result(); }
    bool has_open_result() const { return d_merger.has_open_result(); }

private:
    struct Node {
        SuperframeNode protocol;
        RandomStream nonces;
        NoiseWatch noise_watch;
    };

    void advance_nodes();
    void advance(NodeId id, std::vector<std::pair<NodeId, MessageHeld>>& deliveries);
    void add_traffic(SuperframeNode::Action action, Node& node);
    void watch_noise(const Event& event);
    void play_batch(Slot end);
    void add_jamming(Slot end);
    void add_reactions(Slot end, std::vector<Cell>& cells);
    std::vector<Channel> add_interference(Slot slot);
    void play_in_parallel(const std::vector<Slot>& slots, std::size_t threads);
    bool is_observed(Slot slot) const;
    void observe(Slot from, Slot to);

    const Settings& d_settings;
    LoopbackOptions d_options;
    Plan d_plan;
    LiveSchedule d_schedule;
    std::optional<SensingJammer> d_reactive;
    ControlValues d_controls;
    SeriesMerger d_merger;
    std::size_t d_max_threads;
    std::vector<Node> d_nodes;
    Traffic d_traffic;
    std::deque<SlotPlayer> d_players; ///< one for each thread
    std::optional<InterferenceMeter> d_meter;
    RenewedBudget d_recording_budget;
    Slot d_recording_resumes = 0; ///< it has overspent, and is off before this slot
    Slot d_excused_until = 0;     ///< the slot after the last that a budget paid for
    Slot d_now = 0;
    Slot d_horizon = 0; ///< the first slot that some node has not planned
};

/// Sends the scenario's messages, and returns the last result. `on_result` gets that one
/// too, even if it is interrupted.
Result run_loopback(const Settings& settings, const LoopbackOptions& options = {});

} // namespace gr::epicast
