// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link.h"
#include "virtual_usrp/socket.h"

#include <uhd/property_tree.hpp>
#include <uhd/stream.hpp>
#include <uhd/version.hpp>

#include <memory>

namespace gr::epicast
{

/// The property tree through which UHD's multi_usrp works the device.
uhd::property_tree::sptr make_properties(const std::shared_ptr<Link>& link,
                                         const uhd::device_addr_t& arguments);

/// Both take one channel of fc32 samples, and throw uhd::value_error for anything else.
uhd::rx_streamer::sptr make_receive_stream(std::shared_ptr<Link> link,
                                           const uhd::stream_args_t& arguments);
uhd::tx_streamer::sptr make_transmit_stream(std::shared_ptr<Link> link,
                                            const uhd::stream_args_t& arguments);

void check_stream_arguments(const uhd::stream_args_t& arguments);

/// Waits until every other thread of this process sleeps, or until the deadline, and says
/// which. A flowgraph whose threads all sleep has done what it can with the samples so
/// far, and has handed over the bursts that follow from them.
bool wait_until_idle(Wall::time_point deadline);

} // namespace gr::epicast
