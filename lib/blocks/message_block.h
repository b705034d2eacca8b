// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/output_queue.h"
#include "blocks/pdu.h"

#include <gnuradio/block.h>

#include <functional>

namespace gr::epicast
{

inline gr::io_signature::sptr no_streams() { return gr::io_signature::make(0, 0, 0); }

inline gr::io_signature::sptr sample_streams(unsigned min, unsigned max)
{
    return gr::io_signature::make(static_cast<int>(min), static_cast<int>(max),
                                  sizeof(gr_complex));
}

/// The base of our blocks. Its message ports survive a bad message, and lose none when
/// the flowgraph ends. All use of the scheduler's internals is in here.
class MessageBlock : virtual public gr::block
{
protected:
    MessageBlock();

    /// Adds an input port. If the handler throws, the cause is logged and the block
    /// goes on: an exception would end its thread and leave the flowgraph hanging.
    void on_message(const pmt::pmt_t& port,
                    const std::function<void(const pmt::pmt_t&)>& handler);
    void on_pdu(const pmt::pmt_t& port, const std::function<void(Pdu)>& handler);

    void publish(const pmt::pmt_t& port, const Pdu& pdu);

    /// Handles what waits on a port now, for a handler that must come after it.
    void handle_waiting(const pmt::pmt_t& port);

    /// The tags of the first `ninput_items` of an input.
    std::vector<gr::tag_t> input_tags(unsigned port, int ninput_items);
    /// Moves samples and tags from `queue` to an output, and returns the samples' number.
    int write_output(OutputQueue& queue, unsigned port, void* output, int noutput_items);
    /// Sizes each output buffer so that this many samples pass in one call, within 128
    /// MiB.
    void reserve_output(std::uint64_t samples);
    /// From general_work(). After a call with no output, GNU Radio waits for the next
    /// block to leave work(). This marks the call as productive, so that it does not.
    void skip_downstream_wait();

    /// Called, with every queue emptied, when any block that feeds a port has ended.
    virtual void upstream_ended() { finish(); }

    /// Ends a block that has no stream input, once it has nothing left to emit.
    void finish();
    /// The same from start(), where the scheduler would forget a finish().
    void finish_once_started();

private:
    std::vector<pmt::pmt_t> d_ports;
};

} // namespace gr::epicast
