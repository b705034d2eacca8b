// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/scenario_impl.h"
#include "blocks/monitor_impl.h"
#include "blocks/status.h"
#include "results/series_summary.h"
#include "scenario/parts.h"
#include "text/numbers.h"
#include "usrp/diagnosis.h"
#include "usrp/recorder.h"
#include "usrp/session.h"
#include "usrp/tasks.h"

#include <gnuradio/epicast/message_source.h>
#include <gnuradio/epicast/node.h>

#include <mutex>
#include <utility>

namespace gr::epicast
{
namespace
{

std::string progress_line(const Result& result)
{
    const NodeResult& node = result.run.nodes.at(0);
    const auto& superframe = result.run.superframe;
    return (superframe ? "superframe " + with_commas(*superframe) + ", " : "") + "slot " +
           with_commas(result.run.slots) + ": " +
           (node.informed_at ? "informed" : "uninformed") + ", " +
           with_commas(node.noise) + " of " + with_commas(node.listens()) +
           " listens noisy";
}

/// Carries what the blocks' threads give to the program's thread, which may be slow.
template <typename Item>
class Mailbox
{
public:
    void put(Item item)
    {
        const std::lock_guard lock(d_mutex);
        d_items.push_back(std::move(item));
    }

    std::vector<Item> take()
    {
        const std::lock_guard lock(d_mutex);
        return std::exchange(d_items, {});
    }

private:
    std::mutex d_mutex;
    std::vector<Item> d_items;
};

/// Gives the node a message from outside the flowgraph.
class MessageFeed : public MessageBlock
{
public:
    MessageFeed() : gr::block("epicast_message_feed", no_streams(), no_streams())
    {
        message_port_register_out(keys().message);
    }

    void send(const Bytes& bytes)
    {
        message_port_pub(keys().message, Pdu().set_data(bytes).message());
    }

private:
    // Its thread is not needed, and would keep the flowgraph from ending.
    void begin_run() override { finish_once_started(); }
};

class UsrpNode
{
public:
    UsrpNode(const Settings& settings, const NodeTask& task, const UserInterface& user)
        : d_settings(settings), d_task(task), d_user(user), d_diagnosis(settings),
          d_session(settings, user), d_index(checked_node(settings, task.index)),
          d_scenario(scenario_of(settings)), d_node(node::make(d_scenario, d_index)),
          d_monitor(gnuradio::make_block_sptr<monitor_impl>(d_scenario, d_index)),
          d_feed(gnuradio::make_block_sptr<MessageFeed>())
    {
        d_monitor->on_delivery(
            [this](const MessageHeld& held) { d_deliveries.put(held); });
        if (is_series())
            d_monitor->on_result([this](const Result& result) { d_results.put(result); });
    }

    void run()
    {
        if (is_series())
            d_user.tell(superframe_length_text(d_settings));
        d_session.run(
            Role::node, [this](const Device& device) { wire(device); },
            [this] { attend(); });

        // In this order, a result that says "informed" has its message saved.
        const bool has_last = !is_series() || d_monitor->has_open_result();
        const Result last = d_monitor->result_so_far();
        const std::optional<std::uint64_t> newest = pass_on();
        warn_of(d_diagnosis.at_end(last));
        if (has_last && (!newest || newest < last.run.superframe))
            d_task.on_result(last);
        d_session.check_device();
        if (const std::string fault = d_monitor->fault(); !fault.empty())
            throw device_error(fault);
    }

private:
    bool is_series() const { return d_settings.protocol.superframes.is_series(); }

    void wire(const Device& device)
    {
        gr::top_block& flowgraph = d_session.flowgraph();
        flowgraph.connect(device.source, 0, d_node, 0);
        flowgraph.connect(d_node, 0, device.sink, 0);
        flowgraph.msg_connect(d_node, keys().status, d_monitor, keys().status);
        d_session.report_to(device, d_monitor);
        if (reports_each_late_burst_once(device))
            d_monitor->expect_one_report_a_burst();
        const bool is_source = is_series()
                                   ? d_settings.protocol.superframes.is_source(d_index)
                                   : d_index == d_settings.protocol.broadcast.source;
        if (is_source && d_task.sends_scenario)
            flowgraph.msg_connect(message_source::make(d_scenario), keys().message,
                                  d_node, keys().message);
        if (d_task.next_message)
            flowgraph.msg_connect(d_feed, keys().message, d_node, keys().message);
        if (d_task.recording)
            attach_recorder(flowgraph, device.source, 0, *d_monitor, d_settings,
                            d_task.recording);
    }

    void attend()
    {
        feed();
        pass_on();
        const Result so_far = d_monitor->result_so_far();
        // One that has just ended is examined when it is passed on.
        if (!is_series() || so_far.run.outcome == Outcome::interrupted)
            warn_of(d_diagnosis.during_run(so_far));
        if (d_task.recording)
            d_task.recording->finish_if_over(d_monitor->settled());
        d_user.show_progress(progress_line(so_far));
    }

    /// The rest waits outside, so the node's queue never has to refuse one.
    void feed()
    {
        while (d_task.next_message && d_queued < d_settings.message.queue_length) {
            const std::optional<Bytes> message = d_task.next_message();
            if (!message)
                return;
            d_feed->send(*message);
            ++d_queued;
        }
    }

    /// Returns the last superframe whose result it passed on, if any.
    std::optional<std::uint64_t> pass_on()
    {
        const std::vector<Result> results = d_results.take();
        for (const MessageHeld& held : d_deliveries.take())
            d_task.on_message(held);
        for (const Result& result : results) {
            const auto& message = result.iq.value().message;
            d_queued -= message && message->is_settled() && d_queued > 0 ? 1 : 0;
            warn_of(d_diagnosis.after_superframe(result));
            d_task.on_result(result);
        }
        return results.empty() ? std::nullopt : results.back().run.superframe;
    }

    void warn_of(const std::vector<std::string>& warnings) const
    {
        for (const std::string& warning : warnings)
            d_user.warn(warning);
    }

    const Settings& d_settings;
    const NodeTask& d_task;
    const UserInterface& d_user;
    Mailbox<MessageHeld> d_deliveries;
    Mailbox<Result> d_results;
    std::size_t d_queued = 0;
    Diagnosis d_diagnosis;
    Session d_session; ///< after the mailboxes, as its threads use them until it goes
    NodeId d_index;
    scenario::sptr d_scenario;
    node::sptr d_node;
    std::shared_ptr<monitor_impl> d_monitor;
    std::shared_ptr<MessageFeed> d_feed;
};

} // namespace

void run_usrp_node(const Settings& settings,
                   const NodeTask& task,
                   const UserInterface& user)
{
    UsrpNode(settings, task, user).run();
}

} // namespace gr::epicast
