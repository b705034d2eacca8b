// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/protocol.h>

#include "api/scenario_impl.h"
#include "blocks/message_block.h"
#include "blocks/sequencer.h"
#include "blocks/slot_history.h"
#include "blocks/status.h"
#include "scenario/parts.h"

namespace gr::epicast
{
namespace
{

class protocol_impl : public protocol, public MessageBlock
{
public:
    protocol_impl(const Settings& settings, unsigned index)
        : gr::block("epicast_protocol", no_streams(), no_streams()),
          d_id(checked_node(settings, index)), d_on_air(settings.level == Level::air),
          d_capacity(layout_of(settings).payload_bytes()), d_plan(settings.protocol),
          d_stream(private_stream(settings, d_id))
    {
        on_pdu(keys().message, [this](const Pdu& pdu) { take_message(pdu.bytes()); });
        on_pdu(keys().heard, [this](const Pdu& pdu) { take_news(pdu); });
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
    void take_message(Bytes bytes)
    {
        if (d_id != 0 || d_message)
            return;
        if (bytes.size() > d_capacity)
            throw input_error(fmt::format("the message has {} bytes, and the capacity, "
                                          "radio.payload_bytes, is {}",
                                          bytes.size(), d_capacity));
        d_message = std::move(bytes);
        deliver(0);
        proceed();
    }

    void take_news(const Pdu& news)
    {
        if (news.has(keys().heard) && d_sequencer) {
            const Heard heard = heard_in(news);
            const bool awaited =
                d_sequencer->report(news.slot(), heard, news.flag(keys().lost));
            if (awaited && heard == Heard::message && !d_message)
                d_message = news.bytes();
        }
        if (news.has(keys().now))
            d_now = news.integer(keys().now);
        if (news.has(keys().overflow))
            publish(keys().status, status_pdu(d_id, Notice::overflow));
        if (news.has(keys().fault))
            fail(news.text(keys().fault));
        if (news.has(keys().end))
            finish();
        proceed();
    }

    // Whatever supplied the message may end long before the run, so only `end` from the
    // deframer ends this block.
    void upstream_ended() override
    {
        if (d_id == 0 && !d_message)
            fail("the source was never given a message that it can send");
    }

    void proceed()
    {
        if (d_left || !d_now || (d_id == 0 && !d_message))
            return;
        if (!d_sequencer)
            join();
        d_sequencer->tick(*d_now);

        const Sequencer::Output output = d_sequencer->advance();
        for (const Event& action : output.actions)
            request(action);
        for (const Sequencer::Settled& settled : output.settled)
            report(settled);
        if (d_sequencer->finished())
            leave(Notice::finished);
        else if (output.declaration)
            publish(keys().declare, declaration_pdu(*output.declaration));
    }

    void join()
    {
        const Slot patience = history_depth(d_plan.settings().lookahead) + 1;
        d_sequencer.emplace(d_plan, d_id, d_stream, *d_now, patience);
        publish(keys().status, status_pdu(d_id, Notice::joined)
                                   .set_count(keys().slot, d_sequencer->joined_at()));
    }

    void request(const Event& action)
    {
        Pdu pdu = Pdu::at(action.slot, action.channel);
        if (action.kind == Event::Kind::listen)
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
            deliver(settled.event.slot + 1);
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
        publish(keys().declare, declaration_pdu({d_id, never}));
        // A loopback channel would end with its first receiver, so there it ends them.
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
    bool d_left = false;
};

} // namespace

protocol::sptr protocol::make(const scenario::sptr& scenario, unsigned index)
{
    return gnuradio::make_block_sptr<protocol_impl>(settings_of(scenario), index);
}

} // namespace gr::epicast
