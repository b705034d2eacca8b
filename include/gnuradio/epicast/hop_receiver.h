// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Picks one channel out of the sampled band, in the slots where a node listens.
 * \ingroup epicast
 *
 * The slot grid comes from `rx_time` tags, so it is regained after an overflow; a slot
 * with samples missing is reported as lost. An `rx_rate` that is not the scenario's
 * ends the run.
 *
 * - Stream in: from a USRP source or the loopback_channel.
 * - In `listen`: a request with `slot` and `channel`.
 * - Out `slot`: a PDU of the channel's samples for each request.
 * - Out `time`: the time, overflows and faults, for the protocol block. If it is not
 *   connected they go out on `slot`, and the blocks between must pass them on.
 */
class EPICAST_API hop_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<hop_receiver>;

    /// \param scenario the settings that the whole network shares
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
