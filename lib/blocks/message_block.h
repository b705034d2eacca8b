// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/output_queue.h"
#include "blocks/pdu.h"
#include "blocks/supervisor.h"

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
/// the flowgraph ends. Each run begins afresh, under a Supervisor.
class MessageBlock : virtual public gr::block
{
public:
    bool start() final;
    bool stop() final;

protected:
    explicit MessageBlock(BlockIdentity identity = {});

    const Settings& settings() const { return *d_identity.settings; }
    Supervisor& supervisor() const { return *d_supervisor; }
    /// One of this block's ports, for asking supervisor().wiring().
    Wiring::Port own_port(const std::string& name) const;

    /// Makes the state of a new run. It must not throw.
    virtual void begin_run() {}
    /// Once all blocks have started, before the first message and the first sample.
    virtual void read_wiring(const Wiring&) {}
    virtual void end_run() {}
    /// Called, with every queue emptied, when any block that feeds a port has ended.
    virtual void upstream_ended() { finish(); }
    /// The supervisor is ending the run, and this is the block's last chance to publish.
    virtual void run_cut_short() {}
    /// The network has stalled, so send more padding after the last samples.
    virtual void flush() {}
    /// From the supervisor's thread.
    virtual Wait waits_for() const { return {}; }

    /// Adds an input port. If the handler throws, the cause is logged and the block
    /// goes on: an exception would end its thread and leave the flowgraph hanging.
    void on_message(const pmt::pmt_t& port,
                    const std::function<void(const pmt::pmt_t&)>& handler);
    void on_pdu(const pmt::pmt_t& port, const std::function<void(Pdu)>& handler);

    /// Does nothing while the supervisor is ending the run, which breaks any loop of
    /// messages.
    void publish(const pmt::pmt_t& port, const Pdu& pdu);

    /// Handles what waits on a port now, for a handler that must come after it.
    void handle_waiting(const pmt::pmt_t& port);
    /// Tells the supervisor of progress that no message shows.
    void note_step() { ++d_steps; }

    /// The tags of the first `ninput_items` of an input.
    std::vector<gr::tag_t> input_tags(unsigned port, int ninput_items);
    /// Moves samples and tags from `queue` to an output, and returns the samples' number.
    int write_output(OutputQueue& queue, unsigned port, void* output, int noutput_items);
    /// Sizes each output buffer so that this many samples pass in one call, within 128
    /// MiB.
    void reserve_output(std::uint64_t samples);

    /// Ends a block that has no stream input, once it has nothing left to emit.
    void finish();
    /// The same from begin_run(), where the scheduler would forget a finish().
    void finish_once_started();

private:
    friend class Supervisor;

    void wake();
    void follow_supervisor();

    BlockIdentity d_identity;
    std::vector<pmt::pmt_t> d_ports;
    std::shared_ptr<Supervisor> d_supervisor;
    std::atomic<bool> d_is_running = false;
    std::atomic<std::uint64_t> d_steps = 0;
    bool d_has_begun = false;
    bool d_is_cut_short = false;
    bool d_finishes_at_once = false;
    unsigned d_flushes = 0;
    long d_reserved = 0; ///< items in each output buffer
};

} // namespace gr::epicast
