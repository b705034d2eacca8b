// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Shapes each frame, moves it to its channel, and emits it as a timed burst.
 * \ingroup epicast
 *
 * - In `frame`: from the framer.
 * - Stream out: bursts tagged `tx_time` and `packet_len`, for a USRP sink or the
 *   loopback_channel. Nothing is emitted between bursts.
 */
class EPICAST_API hop_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<hop_transmitter>;

    /// \param scenario the settings that the whole network shares
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
