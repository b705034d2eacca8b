// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"
#include "sim/ledger.h"
#include "sim/trials.h"

#include <map>

namespace gr::epicast
{

/// Puts the events of nodes that run apart into slot order, builds the run's result,
/// and counts where the radio departed from the slot model.
class Chronicle
{
public:
    /// Follows the whole network, or the one node `only`.
    Chronicle(const Settings& settings, std::optional<NodeId> only);

    /// `sink` gets each event of the run, in slot order.
    void add_sink(EventSink sink) { d_sinks.push_back(std::move(sink)); }

    /// Each node's events come in slot order. These three throw input_error for a node
    /// that is not followed.
    void record(const Event& event, bool lost);
    void record_delivery(NodeId node, const Bytes& message);
    void record_finish(NodeId node);

    /// One of the result's `radio` figures.
    std::uint64_t& radio_count(const std::string& name)
    {
        return d_blank.iq->radio[name];
    }

    bool complete() const { return d_settled >= d_ledger.end(); }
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
    std::shared_ptr<const Schedule> d_schedule;
    Ledger d_ledger;
    std::vector<EventSink> d_sinks;
    std::vector<Slot> d_reached; ///< by node: no event will come for an earlier slot
    Slot d_settled = 0;
    std::map<Slot, Entries> d_waiting;
};

} // namespace gr::epicast
