// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "timing/network_clock.h"

#include <gnuradio/epicast/errors.h>
#include <gnuradio/epicast/hop_receiver.h>
#include <gnuradio/epicast/hop_transmitter.h>
#include <gnuradio/epicast/protocol.h>

namespace gr::epicast
{

/// Null unless the scenario has network time.
using SharedClock = std::shared_ptr<NetworkClock>;

// The three blocks of a node that share its clock.
protocol::sptr
make_protocol(const scenario::sptr& scenario, NodeId index, SharedClock clock);
hop_transmitter::sptr make_hop_transmitter(const scenario::sptr& scenario,
                                           SharedClock clock);
hop_receiver::sptr make_hop_receiver(const scenario::sptr& scenario, SharedClock clock);

/// The clock of such a block when it is made alone. Throws input_error for network time.
inline SharedClock clock_of_single_block(const Settings& settings)
{
    if (settings.has_network_time())
        throw input_error("with usrp.time_source network, a node's parts share one "
                          "clock; use the node block");
    return nullptr;
}

inline void log_remarks(NetworkClock& clock, gr::logger& log)
{
    for (const auto& [is_warning, text] : clock.take_remarks())
        if (is_warning)
            log.warn("network time: {}", text);
        else
            log.info("network time: {}", text);
}

} // namespace gr::epicast
