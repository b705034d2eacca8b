// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/message_block.h"

namespace gr::epicast
{

MessageBlock::MessageBlock()
{
    // The scheduler visits ports in turn, so its `done` can overtake a last message.
    set_msg_handler(keys().system, [this](const pmt::pmt_t&) {
        for (const pmt::pmt_t& port : d_ports)
            while (const pmt::pmt_t message = delete_head_nowait(port))
                dispatch_msg(port, message);
        upstream_ended();
    });
}

void MessageBlock::on_message(const pmt::pmt_t& port,
                              const std::function<void(const pmt::pmt_t&)>& handler)
{
    d_ports.push_back(port);
    message_port_register_in(port);
    set_msg_handler(port, [this, port, handler](const pmt::pmt_t& message) {
        try {
            handler(message);
        } catch (const std::exception& error) {
            d_logger->error("dropped a message on `{}`: {}", pmt::symbol_to_string(port),
                            error.what());
        }
    });
}

void MessageBlock::on_pdu(const pmt::pmt_t& port, const std::function<void(Pdu)>& handler)
{
    on_message(port, [handler](const pmt::pmt_t& message) { handler(Pdu(message)); });
}

void MessageBlock::publish(const pmt::pmt_t& port, const Pdu& pdu)
{
    message_port_pub(port, pdu.message());
}

void MessageBlock::finish() { system_handler(pmt::cons(keys().done, pmt::from_long(1))); }

} // namespace gr::epicast
