// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/tasks.h"

#include "api/scenario_impl.h"
#include "blocks/monitor_impl.h"

#include "scenario/parts.h"
#include "text/numbers.h"
#include "usrp/diagnosis.h"
#include "usrp/recorder.h"
#include "usrp/session.h"

#include <gnuradio/epicast/message_source.h>
#include <gnuradio/epicast/node.h>

namespace gr::epicast
{

namespace
{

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
    std::promise<Pdu> message;
    std::future<Pdu> delivered = message.get_future();
    Session session(settings, user);
    const auto scenario = scenario_of(settings);
    const NodeId index = checked_node(settings, task.index);
    const auto radio = node::make(scenario, index);
    const auto run_monitor = gnuradio::make_block_sptr<monitor_impl>(scenario, index);
    const auto tap = gnuradio::make_block_sptr<MessageTap>(
        keys().delivered, [&](const pmt::pmt_t& pdu) { message.set_value(Pdu(pdu)); });

    const auto wire = [&](const Device& device) {
        gr::top_block& flowgraph = session.flowgraph();
        flowgraph.connect(device.source, 0, radio, 0);
        flowgraph.connect(radio, 0, device.sink, 0);
        flowgraph.msg_connect(radio, keys().status, run_monitor, keys().status);
        flowgraph.msg_connect(radio, keys().delivered, tap, keys().delivered);
        session.report_to(device, run_monitor);
        if (reports_each_late_burst_once(device))
            run_monitor->expect_one_report_a_burst();
        if (index == settings.protocol.broadcast.source)
            flowgraph.msg_connect(message_source::make(scenario), keys().message, radio,
                                  keys().message);
        if (task.recording)
            attach_recorder(flowgraph, device.source, 0, *run_monitor, settings,
                            task.recording);
    };
    const auto pass_message_on = [&] {
        if (delivered.valid() &&
            delivered.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
            const Pdu pdu = delivered.get();
            task.on_message(pdu.bytes(), pdu.slot());
        }
    };
    Diagnosis diagnosis(settings);
    session.run(Role::node, wire, [&] {
        pass_message_on();
        const Result so_far = run_monitor->result_so_far();
        for (const std::string& warning : diagnosis.during_run(so_far))
            user.warn(warning);
        if (task.recording)
            task.recording->finish_if_over(so_far.run.slots);
        user.show_progress(progress_line(so_far));
    });

    // In this order, a result that says "informed" has its message saved.
    const Result result = run_monitor->result_so_far();
    if (result.run.nodes.at(0).informed_at && delivered.valid())
        delivered.wait_for(std::chrono::seconds(1));
    pass_message_on();
    for (const std::string& warning : diagnosis.at_end(result))
        user.warn(warning);
    task.on_result(result);
    session.check_device();
    if (const std::string fault = run_monitor->fault(); !fault.empty())
        throw device_error(fault);
}

} // namespace gr::epicast
