// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/monitor_impl.h"

#include "api/scenario_impl.h"
#include "blocks/status.h"
#include "results/json.h"
#include "scenario/parts.h"

#include <fmt/format.h>

#include <utility>

namespace gr::epicast
{

monitor::sptr monitor::make(const scenario::sptr& scenario,
                            int index,
                            const std::string& result_file,
                            bool print_summary)
{
    const Settings& settings = settings_of(scenario);
    require_iq(settings);

    std::optional<NodeId> only;
    if (index >= 0)
        only = checked_node(settings, index);
    auto block = gnuradio::make_block_sptr<monitor_impl>(scenario, only, result_file,
                                                         print_summary);
    if (settings.level == Level::air)
        keep_for_sink_reports(block);
    return block;
}

monitor_impl::monitor_impl(const scenario::sptr& scenario,
                           std::optional<NodeId> only,
                           const std::string& result_file,
                           bool print_summary)
    : gr::block("epicast_monitor", no_streams(), no_streams()),
      MessageBlock({BlockKind::monitor, shared_settings(scenario), only}), d_only(only),
      d_output(settings(), result_file, print_summary), d_merger(settings(), only),
      d_late_bursts(layout_of(settings()).sample_rate(),
                    layout_of(settings()).burst_samples())
{
    on_pdu(keys().status, [this](const Pdu& status) {
        take_status(status);
        put_results();
        if (complete() || d_nodes_running.empty())
            conclude();
        if (d_nodes_running.empty())
            finish();
    });
    on_message(keys().faults,
               [this](const pmt::pmt_t& fault) { take_radio_fault(fault); });
    message_port_register_out(keys().result);
}

void monitor_impl::begin_run()
{
    const std::lock_guard lock(d_mutex);
    d_merger = SeriesMerger(settings(), d_only);
    d_output.begin_run();
    for (const EventSink& sink : d_sinks)
        d_merger.add_sink(sink);
    d_concluded = d_knows_warnings = false;
    for (NodeId node = 0; node < settings().protocol.nodes; ++node)
        if (d_only.value_or(node) == node)
            d_nodes_running.insert(node);
}

void monitor_impl::run_cut_short()
{
    handle_waiting(keys().status);
    conclude();
}

Wait monitor_impl::waits_for() const
{
    const std::lock_guard lock(d_mutex);
    if (d_concluded || d_nodes_running.empty())
        return {};
    return {Wait::Kind::network,
            fmt::format("`status` of the monitor has not heard the end of node {}; "
                        "connect that node's `status` to it",
                        *d_nodes_running.begin())};
}

monitor::counts monitor_impl::progress() const { return counts_of(result_so_far().run); }

bool monitor_impl::complete() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.complete() || !d_merger.remarks().fault.empty();
}

std::string monitor_impl::result() const { return result_json(result_so_far()); }

Result monitor_impl::result_so_far() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.result();
}

Slot monitor_impl::settled() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.settled();
}

bool monitor_impl::has_open_result() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.has_open_result();
}

std::string monitor_impl::fault() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.remarks().fault;
}

void monitor_impl::add_sink(EventSink sink)
{
    d_sinks.emplace_back([this, sink = std::move(sink)](const Event& event) {
        try {
            if (d_merger.remarks().fault.empty())
                sink(event);
        } catch (const std::exception& error) {
            d_merger.remarks().fault = error.what();
        }
    });
}

void monitor_impl::take_status(const Pdu& status)
{
    const std::lock_guard lock(d_mutex);
    const std::optional<NodeReport> report = report_in(status);
    if (!report)
        return take_notice(status);
    d_merger.record(static_cast<NodeId>(status.count(keys().node)), *report);
    if (const auto* held = std::get_if<MessageHeld>(&*report);
        held != nullptr && held->is_new && d_take_delivery)
        d_take_delivery(*held);
}

void monitor_impl::take_notice(const Pdu& status)
{
    const auto node = static_cast<NodeId>(status.count(keys().node));
    switch (notice_in(status)) {
    case Notice::jam:
        d_merger.record_jamming(cells_from_pmt(status.get(keys().jammed)));
        break;
    case Notice::measured:
        d_merger.remarks().jammer_cost_measured = true;
        break;
    case Notice::live_controls:
        d_merger.remarks().live_controls.merge(
            names_from_pmt(status.get(keys().live_controls)));
        break;
    case Notice::overflow:
        ++d_merger.radio_count("overflows");
        break;
    case Notice::fault:
        d_merger.remarks().fault = status.text(keys().fault);
        break;
    case Notice::finished:
        // A user's own protocol block may know nothing of superframes.
        if (!settings().protocol.superframes.is_series())
            d_merger.record(node, SuperframeEnded());
        [[fallthrough]];
    case Notice::stopped:
        d_nodes_running.erase(node);
        break;
    default:
        break;
    }
}

void monitor_impl::take_radio_fault(const pmt::pmt_t& message)
{
    const SinkReport report(message);
    const std::lock_guard lock(d_mutex);
    if (d_late_bursts.add(report))
        ++d_merger.radio_count("late_bursts");
    if (report.is_underflow)
        ++d_merger.radio_count("underflows");
}

void monitor_impl::put_results()
{
    std::unique_lock lock(d_mutex);
    if (d_concluded)
        return;
    if (!std::exchange(d_knows_warnings, true))
        d_merger.remarks().warnings = supervisor().warnings();
    const std::vector<Result> results = d_merger.take_results();
    // Under the lock, so that has_open_result() never overtakes it.
    for (const Result& result : results)
        if (d_take_result)
            d_take_result(result);
    lock.unlock();
    for (const Result& result : results)
        message_port_pub(keys().result, d_output.put(result, *d_logger));
}

void monitor_impl::conclude()
{
    {
        const std::lock_guard lock(d_mutex);
        if (std::exchange(d_concluded, true))
            return;
        IqResult& remarks = d_merger.remarks();
        remarks.warnings = supervisor().warnings();
        if (remarks.fault.empty())
            remarks.fault = supervisor().fault();
    }
    const Result result = result_so_far();
    if (has_open_result())
        message_port_pub(keys().result, d_output.put(result, *d_logger));
    d_output.end_run();

    // Nodes that are left with nobody to hear would go on for ever, as would those that
    // have sent a list.
    const ProtocolSettings& protocol = settings().protocol;
    const bool are_stranded = !protocol.superframes.is_series() &&
                              result.run.outcome == Outcome::slot_limit &&
                              result.run.slots < protocol.max_slots.value_or(never);
    if (!d_only && (are_stranded || settings().message.ends_with_list) &&
        supervisor().wiring().blocks_of(BlockKind::channel).size() == 1)
        supervisor().end_run("");
}

} // namespace gr::epicast
