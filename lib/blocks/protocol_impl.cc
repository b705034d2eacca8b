// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/protocol.h>

#include "api/scenario_impl.h"
#include "blocks/frame_fields.h"
#include "blocks/message_block.h"
#include "blocks/radio_watch.h"
#include "blocks/slot_history.h"
#include "blocks/source_message.h"
#include "blocks/status.h"
#include "network/noise_watch.h"
#include "network/superframe_node.h"
#include "scenario/parts.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

class protocol_impl : public protocol, public MessageBlock
{
public:
    protocol_impl(const scenario::sptr& scenario, NodeId id, SharedClock clock)
        : gr::block("epicast_protocol", no_streams(), no_streams()),
          MessageBlock({BlockKind::protocol, shared_settings(scenario), id}), d_id(id),
          d_on_air(settings().level == Level::air), d_plan(settings().protocol),
          d_noise_watch(settings().protocol), d_node(new_node()),
          d_radio(settings(), std::move(clock))
    {
        on_message(keys().message,
                   [this](const pmt::pmt_t& message) { take_message(message); });
        on_pdu(keys().heard, [this](const Pdu& pdu) { take_report(pdu); });
        on_pdu(keys().time, [this](const Pdu& pdu) {
            d_has_time_port = true;
            take_time(pdu);
        });
        for (const auto& port : {keys().send, keys().listen, keys().delivered,
                                 keys().confirmed, keys().status, keys().declare})
            message_port_register_out(port);
    }

private:
    std::unique_ptr<SuperframeNode> new_node() const
    {
        const Slot report_timeout = history_depth(d_plan.settings().lookahead) + 1;
        return std::make_unique<SuperframeNode>(settings(), d_plan, d_id, report_timeout);
    }

    void begin_run() override
    {
        d_now.reset();
        d_node = new_node();
        d_radio.take_record();
        d_reports_end.reset();
        d_noise_watch = NoiseWatch(settings().protocol);
        d_has_time_port = d_jamming_is_measured = d_left = d_is_waiting =
            d_upstream_has_ended = false;
        d_awaits_message = d_node->lacks_only_message();
    }

    void end_run() override { leave(Notice::stopped); }

    Wait waits_for() const override
    {
        return d_awaits_message ? wait_for_message(d_id) : Wait();
    }

    void take_message(const pmt::pmt_t& message)
    {
        OfferedMessage offered(message);
        if (offered.for_node && *offered.for_node != d_id) {
            if (!d_plan.settings().superframes.is_source(
                    checked_node(settings(), *offered.for_node)))
                throw input_error(fmt::format("`for_node` is {}, which is not a source",
                                              *offered.for_node));
            return;
        }
        d_node->offer(std::move(offered.bytes), offered.every_turn);
        d_awaits_message = false;
        proceed();
    }

    void take_report(const Pdu& pdu)
    {
        handle_waiting(keys().time); // the receiver sent those first
        if (pdu.has(keys().heard)) {
            const Heard heard = heard_in(pdu);
            const Frame frame = is_frame(heard) ? frame_heard(pdu, heard) : Frame();
            d_node->report(pdu.slot(),
                           d_on_air ? d_radio.note_listen(pdu, heard, frame) : heard,
                           pdu.flag(keys().lost), frame);
        }
        take_time(pdu);
    }

    /// A user's own deframer may give only `heard` and the bytes.
    Frame frame_heard(const Pdu& pdu, Heard heard) const
    {
        const Superframes& superframes = d_plan.settings().superframes;
        const std::uint64_t index = superframes.index_at(pdu.slot());
        const bool is_partial =
            pdu.has(keys().type) && frame_type_in(pdu) == FrameType::partial;
        const FrameType type = heard == Heard::message ? FrameType::message
                               : is_partial            ? FrameType::partial
                                                       : FrameType::beacon;
        if (superframes.is_series() && type != FrameType::beacon &&
            !pdu.has(keys().sequence))
            throw input_error("with several superframes, a message needs its `sequence`");
        return frame_in(pdu, type, superframes.source_of(index));
    }

    void take_time(const Pdu& pdu)
    {
        pass_on_jamming(pdu);
        if (pdu.has(keys().now))
            d_now = std::max(d_now.value_or(INT64_MIN), pdu.integer(keys().now));
        if (pdu.has(keys().overflow))
            publish(keys().status, status_pdu(d_id, Notice::overflow));
        if (pdu.has(keys().fault))
            fail(pdu.text(keys().fault));
        if (pdu.has(keys().end))
            d_reports_end = pdu.has(keys().until) ? pdu.count(keys().until) : 0;
        proceed();
        if (d_reports_end && first_unreported() >= *d_reports_end)
            finish();
    }

    void pass_on_jamming(const Pdu& pdu)
    {
        for (const auto& [key, notice] : {std::pair(keys().measured, Notice::measured),
                                          {keys().live_controls, Notice::live_controls},
                                          {keys().jammed, Notice::jam}})
            if (pdu.has(key))
                publish(keys().status, status_pdu(d_id, notice).set(key, pdu.get(key)));
        d_jamming_is_measured = d_jamming_is_measured || pdu.has(keys().measured);
        if (pdu.has(keys().jammed) && !d_jamming_is_measured)
            for (const Cell& cell : cells_from_pmt(pdu.get(keys().jammed)))
                d_noise_watch.excuse(cell.slot);
    }

    Slot first_unreported() const { return d_left ? never : d_node->first_unreported(); }

    /// The `time` port overtakes reports. Virtual time can wait for them; a radio's
    /// cannot.
    std::int64_t time_in_force() const
    {
        if (!d_has_time_port || d_on_air || first_unreported() == never)
            return *d_now;
        return std::min(*d_now, static_cast<std::int64_t>(first_unreported()));
    }

    // Whatever supplied the message may end long before the run, so only `end` from the
    // receiver or the deframer ends this block.
    void upstream_ended() override
    {
        d_upstream_has_ended = true;
        if (d_node->lacks_only_message() && !d_reports_end)
            fail(no_message_fault);
    }

    void proceed()
    {
        if (d_left || d_is_waiting)
            return;
        if (d_now)
            d_node->tick(time_in_force());
        d_radio.log_remarks(*d_logger);
        do {
            if (d_node->is_due())
                gather_messages();
            const SuperframeNode::Output output = d_node->advance();
            for (const SuperframeNode::Action& action : output.actions)
                request(action);
            for (const NodeReport& each : output.reports)
                report(each);
            if (d_node->finished())
                leave(Notice::finished);
            else if (output.time_advance)
                publish(keys().declare, time_advance_pdu(*output.time_advance));
        } while (d_node->is_due());
    }

    /// The scheduler may have served another port first.
    void gather_messages()
    {
        d_is_waiting = true;
        await_message([this] {
            handle_waiting(keys().message);
            return d_on_air || d_upstream_has_ended || !d_node->would_waste_turn();
        });
        d_is_waiting = false;
    }

    void request(SuperframeNode::Action action)
    {
        const Slot slot = action.event.slot;
        Pdu pdu = Pdu::at(slot, action.event.channel);
        if (action.event.is_listen())
            return publish(keys().listen, pdu);
        if (action.frame.type == FrameType::time)
            pdu.set(keys().slot, pmt::from_long(static_cast<std::int64_t>(slot)));
        d_radio.note_send(slot, action.frame);
        publish(keys().send,
                set_frame(pdu, action.frame, settings().radio.frame_version));
    }

    void report_radio()
    {
        if (d_on_air)
            publish(keys().status, status_pdu(d_id, d_radio.take_record()).value());
    }

    void report(const NodeReport& report)
    {
        const auto* settled = std::get_if<Sequencer::Settled>(&report);
        // A node on air cannot tell a jammer from a fault, and a superframe ends anyway.
        if (settled != nullptr && !d_on_air && !d_plan.settings().superframes.is_series())
            if (const std::string warning = d_noise_watch.note(settled->event);
                !warning.empty())
                d_logger->warn("{}", warning);

        if (std::holds_alternative<SuperframeEnded>(report))
            report_radio();
        const std::optional<Pdu> status = status_pdu(d_id, report);
        if (!status)
            return d_logger->warn("{}", std::get<NodeWarning>(report).text);
        if (const auto* held = std::get_if<MessageHeld>(&report);
            held != nullptr && held->is_new)
            publish(keys().delivered, *status);
        if (const auto* ended = std::get_if<SuperframeEnded>(&report);
            ended != nullptr && ended->sent &&
            judge_turn(d_id, *ended, d_plan.settings().superframes, *d_logger))
            publish(keys().confirmed, *status);
        publish(keys().status, *status);
    }

    void fail(const std::string& cause)
    {
        if (d_left)
            return;
        if (!supervisor().wiring().blocks_of(BlockKind::channel).empty())
            return supervisor().end_run(fmt::format("node {}: {}", d_id, cause));
        d_logger->error("node {}: {}", d_id, cause);
        report_radio();
        publish(keys().status,
                status_pdu(d_id, Notice::fault).set(keys().fault, pmt::mp(cause)));
        leave(Notice::stopped);
    }

    void leave(Notice how)
    {
        if (std::exchange(d_left, true))
            return;
        d_awaits_message = false;
        if (d_plan.settings().superframes.is_series())
            warn_of_unsent(d_id, d_node->queued(), *d_logger);
        if (how == Notice::stopped)
            report_radio();
        publish(keys().status, status_pdu(d_id, how));
        publish(keys().declare, time_advance_pdu({d_id, never}));
        // Ends the receiver, and so the flowgraph. Not in loopback, where the first block
        // to end would end the channel for every node.
        if (d_on_air)
            publish(keys().listen, Pdu().set(keys().end, pmt::PMT_T));
    }

    NodeId d_id;
    bool d_on_air;
    Plan d_plan;
    NoiseWatch d_noise_watch;
    std::optional<std::int64_t> d_now;
    std::unique_ptr<SuperframeNode> d_node;
    RadioWatch d_radio;
    /// Once the stream has ended: no report comes from this slot on.
    std::optional<Slot> d_reports_end;
    bool d_has_time_port = false;
    bool d_jamming_is_measured = false;
    bool d_left = false;
    bool d_is_waiting = false; ///< in gather_messages()
    bool d_upstream_has_ended = false;
    std::atomic<bool> d_awaits_message = false;
};

} // namespace

protocol::sptr protocol::make(const scenario::sptr& scenario, unsigned index)
{
    const Settings& settings = settings_of(scenario);
    require_iq(settings);
    return make_protocol(scenario, checked_node(settings, index),
                         clock_of_single_block(settings));
}

protocol::sptr
make_protocol(const scenario::sptr& scenario, NodeId index, SharedClock clock)
{
    return gnuradio::make_block_sptr<protocol_impl>(scenario, index, std::move(clock));
}

} // namespace gr::epicast
