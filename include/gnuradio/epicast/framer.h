// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Turns a request to send into the symbols of an authenticated frame.
 * \ingroup epicast
 *
 * - In `send`: a PDU of payload bytes with `slot`, `channel` and `type`.
 * - Out `frame`: a PDU of complex symbols, for the hop_transmitter.
 */
class EPICAST_API framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<framer>;

    /// \param scenario the settings that the whole network shares
    /// \param index which node this is; in loopback it seeds the frames' nonces
    static sptr make(const scenario::sptr& scenario, unsigned index = 0);
};

} // namespace gr::epicast
