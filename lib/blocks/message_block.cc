// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/message_block.h"

#include <utility>

namespace gr::epicast
{

MessageBlock::MessageBlock(BlockIdentity identity) : d_identity(std::move(identity))
{
    // The scheduler visits ports in turn, so its `done` can overtake a last message.
    set_msg_handler(scheduler::system_port(), [this](const pmt::pmt_t&) {
        follow_supervisor();
        for (const pmt::pmt_t& port : d_ports)
            handle_waiting(port);
        upstream_ended();
    });
    message_port_register_in(keys().supervisor);
    set_msg_handler(keys().supervisor,
                    [this](const pmt::pmt_t&) { follow_supervisor(); });
}

bool MessageBlock::start()
{
    Supervisor::join(*this);
    d_has_begun = d_is_cut_short = d_finishes_at_once = false;
    d_flushes = 0;
    // GNU Radio keeps a buffer's size as its limit, and would then shrink it on the next
    // start.
    for (int port = 0; d_reserved > 0 && port < output_signature()->max_streams(); ++port)
        if (max_output_buffer(port) >= d_reserved)
            set_max_output_buffer(port, -1);
    begin_run();
    d_is_running = true;
    wake();
    return true;
}

bool MessageBlock::stop()
{
    d_is_running = false;
    end_run();
    d_supervisor->leave();
    return true;
}

Wiring::Port MessageBlock::own_port(const std::string& name) const
{
    return {d_supervisor->id_of(*this), name};
}

void MessageBlock::wake() { _post(keys().supervisor, pmt::PMT_NIL); }

void MessageBlock::follow_supervisor()
{
    if (!std::exchange(d_has_begun, true)) {
        d_supervisor->begin();
        read_wiring(d_supervisor->wiring());
        if (d_finishes_at_once)
            finish();
    }
    for (; d_flushes < d_supervisor->flushes(); ++d_flushes)
        flush();
    if (d_supervisor->is_ending() && !std::exchange(d_is_cut_short, true)) {
        run_cut_short();
        scheduler::close_streams(*this);
        finish();
    }
}

void MessageBlock::on_message(const pmt::pmt_t& port,
                              const std::function<void(const pmt::pmt_t&)>& handler)
{
    d_ports.push_back(port);
    message_port_register_in(port);
    // These may come from outside, however the network fares.
    const bool shows_progress = port != keys().message && port != keys().faults;
    set_msg_handler(port,
                    [this, port, handler, shows_progress](const pmt::pmt_t& message) {
                        follow_supervisor();
                        d_steps += shows_progress ? 1 : 0;
                        try {
                            handler(message);
                        } catch (const std::exception& error) {
                            d_logger->error("dropped a message on `{}`: {}",
                                            pmt::symbol_to_string(port), error.what());
                        }
                    });
}

void MessageBlock::on_pdu(const pmt::pmt_t& port, const std::function<void(Pdu)>& handler)
{
    on_message(port, [handler](const pmt::pmt_t& message) { handler(Pdu(message)); });
}

void MessageBlock::publish(const pmt::pmt_t& port, const Pdu& pdu)
{
    if (!d_is_cut_short)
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
    d_reserved = static_cast<long>(std::min<std::uint64_t>(2 * samples, 1U << 24U));
    // Port by port, as the form for all ports writes to the log.
    for (int port = 0; port < output_signature()->max_streams(); ++port)
        set_min_output_buffer(port, d_reserved);
}

void MessageBlock::finish() { system_handler(scheduler::done_message()); }

void MessageBlock::finish_once_started() { d_finishes_at_once = true; }

} // namespace gr::epicast
