// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/message_block.h"
#include "blocks/result_output.h"
#include "blocks/sink_reports.h"
#include "network/event_merger.h"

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
                 ResultOutput output = {"", false});

    counts progress() const override;
    bool complete() const override;
    std::string result() const override;

    Result result_so_far() const;

    /// Why the run was cut short, such as a wrong sample rate; empty if it was not.
    std::string fault() const;

    /// `sink` gets each event in slot order, on the block's thread. If it throws, the
    /// run ends with that fault. Call this before the flowgraph starts.
    void add_sink(EventSink sink);
    /// Likewise before the start.
    void expect_one_report_a_burst() { d_late_bursts.expect_one_report_a_burst(); }

private:
    void begin_run() override;
    void end_run() override { conclude(); }
    void run_cut_short() override;
    Wait waits_for() const override;

    void take_status(const Pdu& status);
    void take_notice(const Pdu& status);
    void take_radio_fault(const pmt::pmt_t& message);
    void conclude();

    // A USRP sink, or one node of many, may end before the run does.
    void upstream_ended() override {}

    std::optional<NodeId> d_only;
    ResultOutput d_output;
    std::vector<EventSink> d_sinks;

    mutable std::mutex d_mutex;
    std::set<NodeId> d_nodes_running;
    bool d_concluded = false;
    EventMerger d_merger;
    LateBurstCounter d_late_bursts;
};

} // namespace gr::epicast
