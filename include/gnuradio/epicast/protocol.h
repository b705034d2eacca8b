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
 * - In `message`: the PDU or text to broadcast. The source waits for it, and with several
 *   superframes queues any number. What it cannot send is refused in the log.
 * - In `heard`: from the deframer.
 * - In `time`: from the hop_receiver. Without it, the time must come on `heard`.
 * - Out `send`, `listen`: to the framer and the hop_receiver.
 * - Out `delivered`: each message as a PDU, once, with its `source` and `sequence`.
 * - Out `confirmed`: at its source, each message that all are known to have.
 * - Out `status`: every action and change of status, for the monitor.
 * - Out `declare`: how far this node has planned, for the loopback_channel.
 */
class EPICAST_API protocol : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<protocol>;

    /// \param scenario the settings that the whole network shares
    /// \param index which node this is; `network.sources` names the sources
    static sptr make(const scenario::sptr& scenario, unsigned index = 0);
};

} // namespace gr::epicast
