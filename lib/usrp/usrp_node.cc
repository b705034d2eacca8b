// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/tasks.h"

#include "api/scenario_impl.h"
#include "blocks/monitor_impl.h"
#include "results/run_estimate.h"
#include "scenario/parts.h"
#include "text/numbers.h"
#include "usrp/advice.h"
#include "usrp/recorder.h"
#include "usrp/session.h"

#include <gnuradio/epicast/message_source.h>
#include <gnuradio/epicast/node.h>

namespace gr::epicast
{

namespace
{

/// Warns, once, when free-running clocks may have drifted a guard apart.
class DriftWarning
{
public:
    explicit DriftWarning(const Settings& settings)
        : d_armed(settings.usrp.clock_source == ClockSource::internal &&
                  settings.usrp.clock_ppm > 0),
          d_limit_s(estimate_run(settings, 1).seconds_inside_guard())
    {
    }

    void check(const Result& result, const UserInterface& user)
    {
        if (d_armed && result.run.slots * result.iq->slot_seconds > d_limit_s) {
            d_armed = false;
            user.warn("after " + duration_text(d_limit_s) +
                      ", clocks off by usrp.clock_ppm may have drifted out of the guard, "
                      "so that frames are lost; share a reference (usrp.clock_source)");
        }
    }

private:
    bool d_armed;
    double d_limit_s;
};

std::string progress_line(const Result& result)
{
    const NodeResult& node = result.run.nodes.at(0);
    return "slot " + with_commas(result.run.slots) + ": " +
           (node.informed_at ? "informed" : "uninformed") + ", " +
           with_commas(node.noise) + " of " + with_commas(node.listens()) +
           " listens noisy";
}

} // namespace

void run_usrp_node(const Settings& settings,
                   const NodeTask& task,
                   const UserInterface& user)
{
    std::promise<Bytes> message;
    std::future<Bytes> delivered = message.get_future();
    Session session(settings, user);
    const auto scenario = scenario_of(settings);
    const NodeId index = checked_node(settings, task.index);
    const auto radio = node::make(scenario, index);
    const auto run_monitor = gnuradio::make_block_sptr<monitor_impl>(settings, index);
    const auto tap = gnuradio::make_block_sptr<MessageTap>(
        keys().delivered,
        [&](const pmt::pmt_t& pdu) { message.set_value(Pdu(pdu).bytes()); });

    const auto wire = [&](const Device& device) {
        gr::top_block& flowgraph = session.flowgraph();
        flowgraph.connect(device.source, 0, radio, 0);
        flowgraph.connect(radio, 0, device.sink, 0);
        flowgraph.msg_connect(radio, keys().status, run_monitor, keys().status);
        flowgraph.msg_connect(radio, keys().delivered, tap, keys().delivered);
        flowgraph.msg_connect(device.sink, pmt::mp("async_msgs"), run_monitor,
                              keys().faults);
        if (index == settings.protocol.broadcast.source)
            flowgraph.msg_connect(message_source::make(scenario), keys().message, radio,
                                  keys().message);
        if (task.recording)
            attach_recorder(flowgraph, device.source, 0, *run_monitor, settings,
                            task.recording);
    };
    DriftWarning drift(settings);
    session.run(wire, [&] {
        const Result so_far = run_monitor->result_so_far();
        drift.check(so_far, user);
        user.show_progress(progress_line(so_far));
    });

    const Result result = run_monitor->result_so_far();
    drift.check(result, user);
    for (const std::string& advice : advice_on(result, settings))
        user.warn(advice);
    const bool holds =
        delivered.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    task.deliver(result, holds ? std::optional(delivered.get()) : std::nullopt);
    session.check_device();
    if (const std::string fault = run_monitor->fault(); !fault.empty())
        throw device_error(fault);
}

} // namespace gr::epicast
