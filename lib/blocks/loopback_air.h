// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/jammer_input.h"
#include "blocks/output_queue.h"
#include "network/virtual_time.h"

namespace gr::epicast
{

/// One run of the loopback channel, without the scheduler. Its ports are the nodes', and
/// last the jammer's input and the observer's output.
class LoopbackAir
{
public:
    /// Each call that makes samples wakes every receiver, so slots are played in batches.
    static constexpr std::size_t batch_slots = 16;

    /// What it must have next.
    struct alignas(8) Need {
        enum class Kind : std::uint32_t { nothing, room, burst, jamming, declaration };
        Kind kind = Kind::nothing;
        std::uint32_t port = 0;
    };

    explicit LoopbackAir(const Settings& settings);

    /// Before the first slot.
    void observe(Slot first, Slot count);
    /// Before the first slot: the jammer is to be shown each slot in which a node sends.
    void let_jammer_sense() { d_sensed_until = 0; }
    /// Tells every node that slot 0 is about to begin.
    void begin();

    BurstReader& node_input(NodeId node) { return d_inputs[node]; }
    JammerInput& jammer() { return d_jammer; }
    OutputQueue& output(unsigned port) { return d_outputs[port]; }

    void declare(const TimeAdvance& advance) { d_time.declare(advance); }
    void add_burst(NodeId node, TimedBurst burst);
    /// From the next slot that is played. `is_changed` if it is not the scenario's.
    void set_snr_db(double snr_db, bool is_changed);

    /// What goes with a demand for `slot`; empty if there is nothing for her to sense.
    Samples heard_by_jammer(Slot slot) const;

    Need need() const;
    /// Call it when nothing is needed.
    void move_on();
    bool has_output() const;
    bool is_over() const { return d_time.horizon() == never; }

private:
    struct PendingSlot {
        Slot slot;
        std::vector<NodeId> listeners;
        bool observed;
    };

    Slot next_slot() const;
    void gather_batch();
    void collect_jamming();
    void play(const PendingSlot& pending);
    void tell_time(NodeId node, SampleIndex now);
    void emit(unsigned port, SampleIndex first, Samples samples);

    NodeId d_nodes;
    Layout d_layout;
    std::shared_ptr<const SampleClock> d_clock;
    VirtualTime d_time;
    BurstBuffer d_bursts;
    std::vector<BurstReader> d_inputs;
    JammerInput d_jammer;
    std::vector<OutputQueue> d_outputs;
    JammingReport d_known;               ///< but for its cells
    std::vector<JammingReport> d_untold; ///< by node
    bool d_snr_is_changed = false;
    Slot d_next_observed = never;
    Slot d_observed_left = 0;
    std::optional<Slot> d_sensed_until;
    std::vector<PendingSlot> d_batch;
};

} // namespace gr::epicast
