// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/message_block.h"
#include "blocks/result_output.h"
#include "blocks/sink_reports.h"
#include "network/series_merger.h"

#include <gnuradio/epicast/monitor.h>

#include <mutex>

namespace gr::epicast
{

/// The monitor, with what the library's own flowgraphs need of it besides.
class monitor_impl : public monitor, public MessageBlock
{
public:
    monitor_impl(const scenario::sptr& scenario,
                 std::optional<NodeId> only,
                 const std::string& result_file = "",
                 bool print_summary = false);

    counts progress() const override;
    bool complete() const override;
    std::string result() const override;

    Result result_so_far() const;
    /// Every event before this slot has gone to the sinks.
    Slot settled() const;

    /// Why the run was cut short, such as a wrong sample rate; empty if it was not.
    std::string fault() const;

    /// `sink` gets each event in slot order, on the block's thread. If it throws, the
    /// run ends with that fault. Call this before the flowgraph starts.
    void add_sink(EventSink sink);
    /// Likewise before the start: `take` gets the result of each superframe that ends.
    void on_result(std::function<void(const Result&)> take)
    {
        d_take_result = std::move(take);
    }
    /// And this gets each message that is new to a node.
    void on_delivery(std::function<void(const MessageHeld&)> take)
    {
        d_take_delivery = std::move(take);
    }
    /// Whether result_so_far() is one that on_result() has not given.
    bool has_open_result() const;

    /// Before the start.
    void expect_one_report_a_burst() { d_late_bursts.expect_one_report_a_burst(); }

private:
    void begin_run() override;
    void end_run() override { conclude(); }
    void run_cut_short() override;
    Wait waits_for() const override;

    void take_status(const Pdu& status);
    void take_notice(const Pdu& status);
    void take_radio_fault(const pmt::pmt_t& message);
    void put_results();
    void conclude();

    // A USRP sink, or one node of many, may end before the run does.
    void upstream_ended() override {}

    std::optional<NodeId> d_only;
    ResultOutput d_output;
    std::vector<EventSink> d_sinks;
    std::function<void(const Result&)> d_take_result;
    std::function<void(const MessageHeld&)> d_take_delivery;

    mutable std::mutex d_mutex;
    std::set<NodeId> d_nodes_running;
    bool d_concluded = false;
    bool d_knows_warnings = false;
    SeriesMerger d_merger;
    LateBurstCounter d_late_bursts;
};

} // namespace gr::epicast
