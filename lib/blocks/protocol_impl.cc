// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/protocol.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/slot_history.h"
#include "blocks/status.h"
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
    protocol_impl(Plan plan,
                  NodeId id,
                  const RandomStream& stream,
                  std::size_t capacity,
                  bool on_air)
        : gr::block("epicast_protocol", no_streams(), no_streams()), d_id(id),
          d_on_air(on_air), d_capacity(capacity), d_plan(std::move(plan)),
          d_stream(stream)
    {
        on_pdu(keys().message, [this](const Pdu& pdu) { take_message(pdu.bytes()); });
        on_pdu(keys().heard, [this](const Pdu& pdu) { take_report(pdu); });
        on_pdu(keys().time, [this](const Pdu& pdu) {
            d_has_time_port = true;
            take_time(pdu);
        });
        for (const auto& port : {keys().send, keys().listen, keys().delivered,
                                 keys().status, keys().declare})
            message_port_register_out(port);
    }

    bool stop() override
    {
        leave(Notice::stopped);
        return true;
    }

private:
    bool lacks_source_message() const { return d_id == d_plan.source() && !d_message; }

    void take_message(Bytes bytes)
    {
        if (!lacks_source_message())
            return;
        if (bytes.size() > d_capacity)
            throw input_error(fmt::format("the message has {} bytes, and the capacity, "
                                          "radio.payload_bytes, is {}",
                                          bytes.size(), d_capacity));
        d_message = std::move(bytes);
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
        }
        take_time(pdu);
    }

    void take_time(const Pdu& pdu)
    {
        if (pdu.has(keys().jammed))
            publish(
                keys().status,
                status_pdu(d_id, Notice::jam).set(keys().jammed, pdu.get(keys().jammed)));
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
        if (lacks_source_message())
            fail("the source was never given a message that it can send");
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
        d_sequencer.emplace(d_plan, d_id, d_stream, *d_now, report_timeout);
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
        d_logger->error("node {}: {}", d_id, cause);
        publish(keys().status,
                status_pdu(d_id, Notice::fault).set(keys().fault, pmt::mp(cause)));
        leave(Notice::stopped);
    }

    void leave(Notice how)
    {
        if (std::exchange(d_left, true))
            return;
        publish(keys().status, status_pdu(d_id, how));
        publish(keys().declare, time_advance_pdu({d_id, never}));
        // Ends the receiver, and so the flowgraph. Not in loopback, where the first block
        // to end would end the channel for every node.
        if (d_on_air)
            publish(keys().listen, Pdu().set(keys().end, pmt::PMT_T));
    }

    NodeId d_id;
    bool d_on_air;
    std::size_t d_capacity;
    Plan d_plan;
    RandomStream d_stream;
    std::optional<std::int64_t> d_now;
    std::optional<Bytes> d_message;
    std::optional<Sequencer> d_sequencer;
    std::optional<Slot>
        d_reports_end; ///< once the stream has ended: none comes from here on
    bool d_has_time_port = false;
    bool d_left = false;
};

} // namespace

protocol::sptr protocol::make(const scenario::sptr& scenario, unsigned index)
{
    const Settings& settings = settings_of(scenario);
    const NodeId id = checked_node(settings, index);
    return gnuradio::make_block_sptr<protocol_impl>(
        Plan(settings.protocol), id, action_stream(settings, id),
        layout_of(settings).payload_bytes(), settings.level == Level::air);
}

} // namespace gr::epicast
