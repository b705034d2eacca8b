// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/protocol.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/slot_history.h"
#include "blocks/source_message.h"
#include "blocks/status.h"
#include "network/noise_watch.h"
#include "network/sequencer.h"
#include "scenario/parts.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

class protocol_impl : public protocol, public MessageBlock
{
public:
    protocol_impl(const scenario::sptr& scenario, NodeId id)
        : gr::block("epicast_protocol", no_streams(), no_streams()),
          MessageBlock({BlockKind::protocol, shared_settings(scenario), id}), d_id(id),
          d_on_air(settings().level == Level::air), d_plan(settings().protocol),
          d_noise_watch(settings().protocol)
    {
        on_message(keys().message,
                   [this](const pmt::pmt_t& message) { take_message(message); });
        on_pdu(keys().heard, [this](const Pdu& pdu) { take_report(pdu); });
        on_pdu(keys().time, [this](const Pdu& pdu) {
            d_has_time_port = true;
            take_time(pdu);
        });
        for (const auto& port : {keys().send, keys().listen, keys().delivered,
                                 keys().status, keys().declare})
            message_port_register_out(port);
    }

private:
    void begin_run() override
    {
        d_now.reset();
        d_message.reset();
        d_sequencer.reset();
        d_reports_end.reset();
        d_senders.clear();
        d_noise_watch = NoiseWatch(settings().protocol);
        d_has_time_port = d_jamming_is_measured = d_left = false;
        d_awaits_message = lacks_source_message();
    }

    void end_run() override { leave(Notice::stopped); }

    Wait waits_for() const override
    {
        return d_awaits_message ? wait_for_message(d_id) : Wait();
    }

    bool lacks_source_message() const { return d_id == d_plan.source() && !d_message; }

    void take_message(const pmt::pmt_t& message)
    {
        d_message = accept_message(message, settings(), d_id, d_message.has_value());
        d_awaits_message = false;
        deliver(0);
        proceed();
    }

    void take_report(const Pdu& pdu)
    {
        handle_waiting(keys().time); // the receiver sent those first
        if (pdu.has(keys().heard) && d_sequencer) {
            const Heard heard = heard_in(pdu);
            const bool awaited =
                d_sequencer->report(pdu.slot(), heard, pdu.flag(keys().lost));
            if (awaited && heard == Heard::message && !d_message)
                d_message = pdu.bytes();
            if (awaited && pdu.has(keys().sender) &&
                d_senders.insert(pdu.count(keys().sender)).second)
                publish(keys().status, status_pdu(d_id, Notice::heard_from)
                                           .set(keys().sender, pdu.get(keys().sender)));
        }
        take_time(pdu);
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

    Slot first_unreported() const
    {
        return d_sequencer && !d_left ? d_sequencer->first_unreported() : never;
    }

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
        if (lacks_source_message() && !d_reports_end)
            fail(no_message_fault);
    }

    void proceed()
    {
        if (d_left || !d_now || lacks_source_message())
            return;
        if (!d_sequencer)
            join();
        d_sequencer->tick(time_in_force());

        const Sequencer::Output output = d_sequencer->advance();
        for (const Event& action : output.actions)
            request(action);
        for (const Sequencer::Settled& settled : output.settled)
            report(settled);
        if (d_sequencer->finished())
            leave(Notice::finished);
        else if (output.time_advance)
            publish(keys().declare, time_advance_pdu(*output.time_advance));
    }

    void join()
    {
        const Slot report_timeout = history_depth(d_plan.settings().lookahead) + 1;
        d_sequencer.emplace(d_plan, d_id, action_stream(settings(), d_id), *d_now,
                            report_timeout);
        publish(keys().status, status_pdu(d_id, Notice::joined)
                                   .set_count(keys().slot, d_sequencer->joined_at()));
    }

    void request(const Event& action)
    {
        Pdu pdu = Pdu::at(action.slot, action.channel);
        if (action.is_listen())
            publish(keys().listen, pdu);
        else if (action.kind == Event::Kind::send_beacon)
            publish(keys().send, pdu.set(keys().type, keys().beacon));
        else
            publish(keys().send,
                    pdu.set(keys().type, keys().message).set_data(*d_message));
    }

    void report(const Sequencer::Settled& settled)
    {
        if (settled.event.kind == Event::Kind::informed)
            deliver(settled.event.slot + 1 - d_plan.first_slot());
        // A node on air cannot tell a jammer from a fault.
        if (const std::string warning = d_on_air ? "" : d_noise_watch.note(settled.event);
            !warning.empty())
            d_logger->warn("{}", warning);
        Pdu status = status_pdu(settled.event);
        if (settled.lost)
            status.set(keys().lost, pmt::PMT_T);
        publish(keys().status, status);
    }

    void deliver(Slot elapsed)
    {
        Pdu pdu = status_pdu(d_id, Notice::delivered);
        pdu.set_count(keys().slot, elapsed).set_data(*d_message);
        publish(keys().delivered, pdu);
        publish(keys().status, pdu);
    }

    void fail(const std::string& cause)
    {
        if (d_left)
            return;
        if (!supervisor().wiring().blocks_of(BlockKind::channel).empty())
            return supervisor().end_run(fmt::format("node {}: {}", d_id, cause));
        d_logger->error("node {}: {}", d_id, cause);
        publish(keys().status,
                status_pdu(d_id, Notice::fault).set(keys().fault, pmt::mp(cause)));
        leave(Notice::stopped);
    }

    void leave(Notice how)
    {
        if (std::exchange(d_left, true))
            return;
        d_awaits_message = false;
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
    std::optional<Bytes> d_message;
    std::optional<Sequencer> d_sequencer;
    /// Once the stream has ended: no report comes from this slot on.
    std::optional<Slot> d_reports_end;
    std::set<std::uint64_t> d_senders; ///< that it has heard
    bool d_has_time_port = false;
    bool d_jamming_is_measured = false;
    bool d_left = false;
    std::atomic<bool> d_awaits_message = false;
};

} // namespace

protocol::sptr protocol::make(const scenario::sptr& scenario, unsigned index)
{
    const Settings& settings = settings_of(scenario);
    require_iq(settings);
    return gnuradio::make_block_sptr<protocol_impl>(scenario,
                                                    checked_node(settings, index));
}

} // namespace gr::epicast
