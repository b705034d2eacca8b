// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link.h"

#include <uhd/stream.hpp>

#include <memory>

namespace gr::epicast
{

/// Both take one channel of fc32 samples, and throw uhd::value_error for anything else.
uhd::rx_streamer::sptr make_receive_stream(std::shared_ptr<Link> link,
                                           const uhd::stream_args_t& arguments);
uhd::tx_streamer::sptr make_transmit_stream(std::shared_ptr<Link> link,
                                            const uhd::stream_args_t& arguments);

void check_stream_arguments(const uhd::stream_args_t& arguments);

} // namespace gr::epicast
