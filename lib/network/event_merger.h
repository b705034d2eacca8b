// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/unheard_nodes.h"
#include "results/result.h"
#include "sim/result_builder.h"

#include <map>

namespace gr::epicast
{

/// Puts the events of nodes that run apart into slot order, builds the run's result,
/// and counts where the radio departed from the slot model.
class EventMerger
{
public:
    /// Follows the whole network, or the one node `only`.
    EventMerger(const Settings& settings, const Plan& plan, std::optional<NodeId> only);

    /// `sink` gets each event of the run, in slot order.
    void add_sink(EventSink sink) { d_sinks.push_back(std::move(sink)); }

    /// Each node's events come in slot order. These three throw input_error for a node
    /// that is not followed.
    void record(const Event& event, bool lost);
    void record_delivery(NodeId node, const Bytes& message);
    void record_finish(NodeId node);
    /// A frame of version 2 was decoded.
    void record_sender(NodeId listener, NodeId sender);

    /// The cells jammed since the sender's last report, in order. They must come before
    /// any node's events from a later slot. Several senders may report the same ones.
    void record_jamming(const std::vector<Cell>& cells);
    /// What the result says beside the run's counts.
    IqResult& iq() { return d_blank.iq.value(); }
    const IqResult& iq() const { return d_blank.iq.value(); }
    /// One of the result's `radio` figures.
    std::uint64_t& radio_count(const std::string& name)
    {
        return d_blank.iq->radio[name];
    }

    bool complete() const { return d_settled >= d_builder.end(); }
    /// Every event before this slot has gone to the sinks.
    Slot settled() const { return std::min(d_settled, end()); }
    /// The slot that ends the run, as far as is known.
    Slot end() const { return d_builder.end(); }
    RunResult run() const { return d_builder.result(d_settled); }
    Result result() const;

private:
    struct Entry {
        Event event;
        bool lost;
    };
    using Entries = std::vector<Entry>;

    std::size_t position_of(NodeId node) const;
    void reach(std::size_t position, Slot slot);
    void settle(Entries& slot);
    void compare_with_model(const Event& listen, const Entries& slot);

    Result d_blank;

    ResultBuilder d_builder;
    std::optional<UnheardNodes> d_unheard;
    std::vector<EventSink> d_sinks;
    std::vector<Slot> d_reached; ///< by node: no event will come for an earlier slot
    Slot d_settled = 0;
    Slot d_jamming_known_until = 0;
    std::map<Slot, Entries> d_waiting;
};

} // namespace gr::epicast
