// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Emits the scenario's message as a PDU, once, and ends.
 * \ingroup epicast
 *
 * Any source of PDUs can feed node 0. Unlike a Message Strobe, this one lets the
 * flowgraph end by itself.
 *
 * - Out `message`: to node 0.
 */
class EPICAST_API message_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<message_source>;

    /// \param scenario holds the message, as `message.text` or `message.file`
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
