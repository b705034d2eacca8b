// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "network/event_merger.h"
#include "network/node_reports.h"

namespace gr::epicast
{

/// Sorts what the nodes report into superframes, and gives the result of each as it ends.
class SeriesMerger
{
public:
    /// Follows the whole network, or the one node `only`. `settings` must outlive it.
    SeriesMerger(const Settings& settings, std::optional<NodeId> only);

    /// As EventMerger's.
    void add_sink(const EventSink& sink);

    /// Each node's reports come in order. Throws input_error for a node that is not
    /// followed.
    void record(NodeId node, const NodeReport& report);
    void record_jamming(const std::vector<Cell>& cells);
    /// Counts towards the superframe under way, or else the next.
    std::uint64_t& radio_count(const std::string& name)
    {
        return current().radio_count(name);
    }
    /// Its `jammer_cost_measured`, `live_controls`, `warnings` and `fault` go into every
    /// later result.
    IqResult& remarks() { return d_remarks; }
    const IqResult& remarks() const { return d_remarks; }

    /// The results of the superframes that have ended since the last call.
    std::vector<Result> take_results();
    /// The last of them has been taken.
    bool complete() const { return d_is_complete; }
    /// A run that is cut short now has one more result: result().
    bool has_open_result() const;

    /// Of the superframe under way; between two, of the one before.
    Result result() const { return result_of(shown()); }
    RunResult run() const { return shown().merger.run(); }
    /// Every event before this slot has gone to the sinks.
    Slot settled() const { return shown().merger.settled(); }
    /// The slot that ends the run, as far as is known.
    Slot end() const;

private:
    struct Superframe {
        EventMerger merger;
        std::size_t ended = 0; ///< nodes
        bool has_begun = false;
    };

    Superframe& superframe(std::uint64_t index);
    EventMerger& current()
    {
        return superframe(d_is_complete ? d_next - 1 : d_next).merger;
    }
    const Superframe& shown() const;
    Result result_of(const Superframe& superframe) const;
    bool is_over(const Superframe& superframe) const;
    void join(Slot slot);

    const Settings* d_settings;
    Plan d_plan;
    std::optional<NodeId> d_only;
    std::vector<EventSink> d_sinks;
    IqResult d_remarks;
    std::map<std::uint64_t, Superframe> d_superframes; ///< from the last that was taken
    std::map<NodeId, std::uint64_t> d_node_at;         ///< the superframe that each is in
    std::uint64_t d_next = 0;                          ///< the first not yet taken
    std::uint64_t d_messages_settled = 0;
    bool d_is_complete = false;
};

} // namespace gr::epicast
