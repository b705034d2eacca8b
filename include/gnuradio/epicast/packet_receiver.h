// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/epicast/api.h>

namespace gr::epicast
{

/*!
 * \brief Searches every channel of a stream for frames of version 2.
 * \ingroup epicast
 *
 * It needs no tags, no noise floor and no set level.
 *
 * - Stream in: the band.
 * - Out `pdus`: each authentic frame's bytes, with `channel`, `time_s`, `snr_db`,
 * `cfo_hz`, `power_db`, `slot`, `type`, `sender` and `sequence`.
 */
class EPICAST_API packet_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_receiver>;

    /// The parameters are the packet_transmitter's. To hear a network, `run` is its seed
    /// in loopback and its start time on air.
    static sptr make(unsigned channels = 8,
                     unsigned payload_bytes = 32,
                     double sample_rate = 0,
                     const std::string& key_file = "",
                     std::uint64_t run = 1);

    /// In Hz.
    virtual double sample_rate() const = 0;
};

} // namespace gr::epicast
