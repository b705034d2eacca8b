// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>
#include <gnuradio/hier_block2.h>

namespace gr::epicast
{

/*!
 * \brief One radio of the network: the protocol with its transmitter and receiver.
 * \ingroup epicast
 *
 * It is wired the same way to a loopback_channel as to a USRP source and sink. On air
 * it ends its flowgraph when it halts.
 *
 * - Stream in: the sampled band. Stream out: timed bursts.
 * - In `message`; out `delivered`, `confirmed`, `status` and `declare`: those of the
 *   protocol block.
 */
class EPICAST_API node : virtual public gr::hier_block2
{
public:
    using sptr = std::shared_ptr<node>;

    /// \param scenario the settings that the whole network shares
    /// \param index which node this is; `network.sources` names the sources
    static sptr make(const scenario::sptr& scenario, unsigned index = 0);
};

} // namespace gr::epicast
