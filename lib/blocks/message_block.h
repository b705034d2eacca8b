// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"

#include <gnuradio/block.h>

#include <functional>

namespace gr::epicast
{

inline gr::io_signature::sptr no_streams() { return gr::io_signature::make(0, 0, 0); }

inline gr::io_signature::sptr sample_streams(unsigned least, unsigned most)
{
    return gr::io_signature::make(static_cast<int>(least), static_cast<int>(most),
                                  sizeof(Sample));
}

/// Message ports that survive a bad message, and lose none when the flowgraph ends.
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

    /// Called, with every queue emptied, when any block that feeds a port has ended.
    virtual void upstream_ended() { finish(); }

    /// Ends a block that has no stream input, once it has nothing left to emit.
    void finish();

private:
    std::vector<pmt::pmt_t> d_ports;
};

} // namespace gr::epicast
