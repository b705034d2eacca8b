// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/monitor_impl.h"

#include "api/scenario_impl.h"
#include "blocks/status.h"
#include "results/json.h"
#include "results/summary.h"
#include "scenario/parts.h"
#include "text/output_file.h"

#include <iostream>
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
    // A path that cannot be written is refused now, not when the run has been spent.
    if (!result_file.empty())
        const OutputFile never_committed(result_file);
    std::optional<NodeId> only;
    if (index >= 0)
        only = checked_node(settings, index);
    auto block = gnuradio::make_block_sptr<monitor_impl>(settings, only, result_file,
                                                         print_summary);
    if (settings.level == Level::air)
        keep_for_sink_reports(block);
    return block;
}

monitor_impl::monitor_impl(const Settings& settings,
                           std::optional<NodeId> only,
                           std::string result_file,
                           bool print_summary)
    : gr::block("epicast_monitor", no_streams(), no_streams()),
      d_result_file(std::move(result_file)), d_print_summary(print_summary),
      d_nodes_running(only ? 1 : settings.protocol.nodes), d_merger(settings, only),
      d_late_bursts(layout_of(settings).sample_rate(),
                    layout_of(settings).burst_samples())
{
    on_pdu(keys().status, [this](const Pdu& status) {
        take_status(status);
        if (complete() || d_nodes_running == 0)
            conclude();
        if (d_nodes_running == 0)
            finish();
    });
    on_message(keys().faults,
               [this](const pmt::pmt_t& fault) { take_radio_fault(fault); });
    message_port_register_out(keys().result);
}

monitor::counts monitor_impl::progress() const
{
    const RunResult run = result_so_far().run;
    const Totals totals = totals_of(run);
    return {run.slots, static_cast<unsigned>(totals.informed),
            static_cast<unsigned>(totals.halted), totals.max_node_cost, run.jammer_cost};
}

bool monitor_impl::complete() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.complete() || !d_fault.empty();
}

std::string monitor_impl::result() const { return result_json(result_so_far()); }

bool monitor_impl::stop()
{
    conclude();
    return true;
}

Result monitor_impl::result_so_far() const
{
    const std::lock_guard lock(d_mutex);
    return d_merger.result();
}

std::string monitor_impl::fault() const
{
    const std::lock_guard lock(d_mutex);
    return d_fault;
}

void monitor_impl::add_sink(EventSink sink)
{
    d_merger.add_sink([this, sink = std::move(sink)](const Event& event) {
        try {
            if (d_fault.empty())
                sink(event);
        } catch (const std::exception& error) {
            d_fault = error.what();
        }
    });
}

void monitor_impl::take_status(const Pdu& status)
{
    const std::lock_guard lock(d_mutex);
    if (const auto event = event_in(status))
        d_merger.record(*event, status.flag(keys().lost));
    else
        take_notice(status);
}

void monitor_impl::take_notice(const Pdu& status)
{
    const auto node = static_cast<NodeId>(status.count(keys().node));
    switch (notice_in(status)) {
    case Notice::joined:
        if (status.slot() > 0)
            d_merger.radio_count("slots_before_joining") += status.slot();
        break;
    case Notice::delivered:
        d_merger.record_delivery(node, status.bytes());
        break;
    case Notice::jam:
        d_merger.record_jamming(cells_from_pmt(status.get(keys().jammed)));
        break;
    case Notice::overflow:
        ++d_merger.radio_count("overflows");
        break;
    case Notice::fault:
        d_fault = status.text(keys().fault);
        break;
    case Notice::finished:
        d_merger.record_finish(node);
        [[fallthrough]];
    case Notice::stopped:
        --d_nodes_running;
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

void monitor_impl::conclude()
{
    if (std::exchange(d_concluded, true))
        return;
    const Result result = result_so_far();
    const std::string json = result_json(result);
    if (d_print_summary)
        std::cout << summary_text(result) << std::flush;
    try {
        if (!d_result_file.empty())
            write_file(d_result_file, json + '\n');
    } catch (const std::exception& error) {
        d_logger->error("{}. The result was: {}", error.what(), json);
    }
    publish(keys().result, Pdu().set_data(Bytes(json.begin(), json.end())));
}

} // namespace gr::epicast
