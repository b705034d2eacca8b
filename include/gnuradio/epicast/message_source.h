// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>
#include <gnuradio/epicast/scenario.h>

namespace gr::epicast
{

/*!
 * \brief Emits the scenario's message, or its list, as PDUs, and ends.
 * \ingroup epicast
 *
 * Any source of PDUs can feed a source. Unlike a Message Strobe, this one lets the
 * flowgraph end by itself.
 *
 * - Out `message`: to every source. In a series each PDU names its node.
 */
class EPICAST_API message_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<message_source>;

    /// \param scenario holds the message, as `message.text` or `message.file`
    static sptr make(const scenario::sptr& scenario);
};

} // namespace gr::epicast
