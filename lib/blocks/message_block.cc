// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/message_block.h"

#include <gnuradio/block_detail.h>

namespace gr::epicast
{

namespace
{

pmt::pmt_t system_port() { return pmt::mp("system"); }
pmt::pmt_t done_message() { return pmt::cons(pmt::mp("done"), pmt::from_long(1)); }

} // namespace

MessageBlock::MessageBlock()
{
    // The scheduler visits ports in turn, so its `done` can overtake a last message.
    set_msg_handler(system_port(), [this](const pmt::pmt_t&) {
        for (const pmt::pmt_t& port : d_ports)
            handle_waiting(port);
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

void MessageBlock::handle_waiting(const pmt::pmt_t& port)
{
    while (const pmt::pmt_t message = delete_head_nowait(port))
        dispatch_msg(port, message);
}

std::vector<gr::tag_t> MessageBlock::input_tags(unsigned port, int ninput_items)
{
    std::vector<gr::tag_t> tags;
    get_tags_in_window(tags, port, 0, ninput_items);
    return tags;
}

int MessageBlock::write_output(OutputQueue& queue,
                               unsigned port,
                               void* output,
                               int noutput_items)
{
    std::vector<gr::tag_t> tags;
    const int written =
        queue.write(static_cast<gr_complex*>(output), noutput_items, tags);
    for (const gr::tag_t& tag : tags)
        add_item_tag(port, nitems_written(port) + tag.offset, tag.key, tag.value);
    return written;
}

void MessageBlock::reserve_output(std::uint64_t samples)
{
    // The scheduler offers a block half of its buffer at most.
    const auto size = static_cast<long>(std::min<std::uint64_t>(2 * samples, 1U << 24U));
    // Port by port, as the form for all ports writes to the log.
    for (int port = 0; port < output_signature()->max_streams(); ++port)
        set_min_output_buffer(port, size);
}

void MessageBlock::skip_downstream_wait() { detail()->d_produce_or = 1; }

void MessageBlock::finish() { system_handler(done_message()); }

void MessageBlock::finish_once_started() { _post(system_port(), done_message()); }

} // namespace gr::epicast
