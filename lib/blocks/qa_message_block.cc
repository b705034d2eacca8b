// SPDX-License-Identifier: GPL-3.0-or-later
// What MessageBlock needs of GNU Radio's scheduler, so that an upgrade shows a change.
#include "blocks/message_block.h"
#include "testing/qa.h"

#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/sync_block.h>
#include <gnuradio/top_block.h>

#include <future>

using namespace gr::epicast;

namespace
{

class Sender : public MessageBlock
{
public:
    explicit Sender(unsigned count)
        : gr::block("sender", no_streams(), no_streams()), d_count(count)
    {
        message_port_register_out(keys().message);
    }
    void begin_run() override
    {
        for (unsigned k = 0; k < d_count; ++k)
            publish(keys().message, Pdu().set_count(keys().slot, k));
        finish_once_started();
    }

private:
    unsigned d_count;
};

/// Handling a message on `message` queues another on `send`, whichever port comes first.
class Counter : public MessageBlock
{
public:
    Counter() : gr::block("counter", no_streams(), no_streams())
    {
        on_pdu(keys().message, [this](const Pdu& pdu) {
            if (pdu.slot() == 3)
                throw std::runtime_error("a handler may throw");
            _post(keys().send, pdu.message());
        });
        on_pdu(keys().send, [this](const Pdu&) { ++handled; });
    }
    unsigned handled = 0;
};

/// Stays in work() until it is released, as a USRP sink does while its radio is full.
class FullSink : public gr::sync_block
{
public:
    FullSink() : gr::sync_block("full_sink", sample_streams(1, 1), no_streams()) {}
    int work(int noutput_items, gr_vector_const_void_star&, gr_vector_void_star&) override
    {
        entered.set_value();
        released_in_time = release.get_future().wait_for(std::chrono::minutes(1)) ==
                           std::future_status::ready;
        return noutput_items;
    }
    std::promise<void> entered, release;
    bool released_in_time = false;
};

/// Emits one sample, then only consumes, one sample a call.
class Consumer : public MessageBlock
{
public:
    explicit Consumer(FullSink& sink)
        : gr::block("consumer", sample_streams(1, 1), sample_streams(1, 1)), d_sink(sink)
    {
    }
    void forecast(int, gr_vector_int& required) override { required[0] = 1; }
    int general_work(int,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star&) override
    {
        const std::uint64_t call = nitems_read(0);
        consume_each(1);
        if (call == 1)
            d_sink.entered.get_future().wait();
        if (call == 9)
            d_sink.release.set_value();
        scheduler::skip_downstream_wait(*this);
        return call == 0 ? 1 : 0;
    }

private:
    FullSink& d_sink;
};

} // namespace

QA_TEST(a_block_ends_with_its_sender_and_loses_no_message)
{
    const auto flowgraph = gr::make_top_block("messages");
    const auto counter = gnuradio::make_block_sptr<Counter>();
    flowgraph->msg_connect(gnuradio::make_block_sptr<Sender>(1000), keys().message,
                           counter, keys().message);
    flowgraph->run();
    CPPUNIT_ASSERT_EQUAL(999U, counter->handled);
}

QA_TEST(a_block_goes_on_consuming_while_the_next_one_is_stuck_in_work)
{
    const auto flowgraph = gr::make_top_block("streams");
    const auto sink = gnuradio::make_block_sptr<FullSink>();
    const auto consumer = gnuradio::make_block_sptr<Consumer>(*sink);
    flowgraph->connect(gr::blocks::vector_source_c::make(Samples(10)), 0, consumer, 0);
    flowgraph->connect(consumer, 0, sink, 0);
    flowgraph->run();
    CPPUNIT_ASSERT(sink->released_in_time);
}
