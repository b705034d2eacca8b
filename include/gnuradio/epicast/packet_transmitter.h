// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>

namespace gr::epicast
{

/*!
 * \brief Turns plain PDUs into a continuous stream, with one frame in each slot.
 * \ingroup epicast
 *
 * A slot with no PDU to send is zeros, so a radio or a Throttle must set the pace. The
 * stream ends after the block that gives the PDUs has.
 *
 * - In `pdus`: bytes. A `channel` in the metadata chooses that PDU's.
 * - Stream out: the band, with no tags.
 */
class EPICAST_API packet_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_transmitter>;

    /// \param channels how many the band has
    /// \param payload_bytes the longest PDU, up to 256; every frame has this size
    /// \param sample_rate in Hz; 0 for the least that holds the channels
    /// \param key_file from `epicast keygen`; with none, anyone can read and forge frames
    /// \param run a frame is taken only by a receiver of the same run
    /// \param channel where to send; -1 for each channel in turn
    /// \param sender goes into every frame; from 0 to 255
    static sptr make(unsigned channels = 8,
                     unsigned payload_bytes = 32,
                     double sample_rate = 0,
                     const std::string& key_file = "",
                     std::uint64_t run = 1,
                     int channel = -1,
                     unsigned sender = 0);

    /// In Hz.
    virtual double sample_rate() const = 0;
};

} // namespace gr::epicast
