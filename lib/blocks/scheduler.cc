// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/scheduler.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>
#include <gnuradio/buffer_reader.h>

#include <utility>

namespace gr::epicast
{

namespace scheduler
{
namespace
{

void add_input(const gr::block_sptr& to, int port, std::vector<Connection>& connections)
{
    const gr::buffer_sptr buffer = to->detail()->input(port)->buffer();
    const gr::block_sptr from = buffer->link();
    for (int output = 0; output < from->detail()->noutputs(); ++output)
        if (from->detail()->output(output) == buffer)
            connections.push_back(
                {from, std::to_string(output), to, std::to_string(port), true});
}

void add_readers(const gr::block_sptr& from,
                 int port,
                 std::vector<Connection>& connections)
{
    const gr::buffer_sptr buffer = from->detail()->output(port);
    for (std::size_t k = 0; k < buffer->nreaders(); ++k) {
        const gr::block_sptr to = buffer->reader(k)->link();
        for (int input = 0; input < to->detail()->ninputs(); ++input)
            if (to->detail()->input(input).get() == buffer->reader(k))
                connections.push_back(
                    {from, std::to_string(port), to, std::to_string(input), true});
    }
}

void add_subscribers(const gr::block_sptr& from,
                     const pmt::pmt_t& port,
                     std::vector<Connection>& connections)
{
    for (pmt::pmt_t rest = from->message_subscribers(port); pmt::is_pair(rest);
         rest = pmt::cdr(rest)) {
        gr::block_sptr to;
        try {
            to = gr::cast_to_block_sptr(
                global_block_registry.block_lookup(pmt::caar(rest)));
        } catch (const std::exception&) {
            continue; // a subscription outlives its block
        }
        if (to && to->detail())
            connections.push_back(
                {from, pmt::write_string(port), to, pmt::write_string(pmt::cdar(rest))});
    }
}

} // namespace

std::vector<Connection> connections_of(const gr::block_sptr& block)
{
    std::vector<Connection> connections;
    try {
        for (int port = 0; port < block->detail()->ninputs(); ++port)
            add_input(block, port, connections);
        for (int port = 0; port < block->detail()->noutputs(); ++port)
            add_readers(block, port, connections);
    } catch (const std::bad_weak_ptr&) {
        connections.clear(); // left over from a flowgraph that is gone
    }
    const pmt::pmt_t ports = block->message_ports_out();
    for (std::size_t k = 0; k < pmt::length(ports); ++k)
        add_subscribers(block, pmt::vector_ref(ports, k), connections);
    return connections;
}

pmt::pmt_t system_port() { return pmt::mp("system"); }

pmt::pmt_t done_message() { return pmt::cons(pmt::mp("done"), pmt::from_long(1)); }

bool input_has_ended(gr::block& block, int port, int available)
{
    const gr::buffer_reader_sptr input = block.detail()->input(port);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() <= available;
}

bool input_is_closed(gr::block& block, int port)
{
    return input_has_ended(block, port, INT_MAX);
}

void close_streams(gr::block& block)
{
    for (int port = 0; port < block.detail()->ninputs(); ++port)
        block.detail()->input(port)->set_done(true);
    for (int port = 0; port < block.detail()->noutputs(); ++port)
        block.detail()->output(port)->set_done(true);
}

bool has_ended(gr::block& block)
{
    // A block with no streams is never marked as done.
    return block.detail()->done() ||
           (block.detail()->noutputs() == 0 && block.finished());
}

std::uint64_t items_moved(gr::block& block)
{
    std::uint64_t items = 0;
    for (int port = 0; port < block.detail()->ninputs(); ++port) {
        const gr::buffer_reader_sptr input = block.detail()->input(port);
        const gr::thread::scoped_lock lock(*input->mutex());
        items += input->nitems_read() + input->buffer()->nitems_written();
    }
    return items;
}

bool answers_probe(gr::block& block)
{
    gr::tpb_detail& thread = block.detail()->d_tpb;
    gr::thread::scoped_lock lock(thread.mutex);
    const bool answered = !thread.input_changed;
    lock.unlock();
    thread.notify_msg();
    return answered;
}

void wait_for_input(gr::block& block)
{
    gr::tpb_detail& thread = block.detail()->d_tpb;
    gr::thread::scoped_lock lock(thread.mutex);
    if (!thread.input_changed)
        thread.input_cond.timed_wait(lock, boost::posix_time::milliseconds(250));
}

void skip_downstream_wait(gr::block& block) { block.detail()->d_produce_or = 1; }

void heed_stop() { boost::this_thread::interruption_point(); }

} // namespace scheduler

} // namespace gr::epicast
