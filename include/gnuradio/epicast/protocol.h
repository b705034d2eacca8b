// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Runs one node's state machine: decides when and where to send and to listen.
 * \ingroup epicast
 *
 * It joins the run at the current slot, and plans a bounded number of slots ahead. A
 * report that never comes counts as noise.
 *
 * - In `message`: the PDU or text to broadcast. Node 0 waits for it; any other is refused
 *   in the log.
 * - In `heard`: from the deframer.
 * - In `time`: from the hop_receiver. Without it, the time must come on `heard`.
 * - Out `send`, `listen`: to the framer and the hop_receiver.
 * - Out `delivered`: the message as a PDU, once.
 * - Out `status`: every action and change of status, for the monitor.
 * - Out `declare`: how far this node has planned, for the loopback_channel.
 */
class EPICAST_API protocol : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<protocol>;

    /// \param scenario the settings that the whole network shares
    /// \param index which node this is; node 0 is the source
    static sptr make(const scenario::sptr& scenario, unsigned index = 0);
};

} // namespace gr::epicast
