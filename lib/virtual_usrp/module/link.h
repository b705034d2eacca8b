// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/socket.h"

#include <uhd/types/device_addr.hpp>
#include <uhd/types/time_spec.hpp>

#include <atomic>
#include <mutex>

namespace gr::epicast
{

/// The driver's three connections to its radio in the air's process.
class Link
{
public:
    struct Clock {
        uhd::time_spec_t now;
        uhd::time_spec_t last_pps;
        uhd::time_spec_t gps;
    };

    /// Throws uhd::io_error if the air refuses the arguments or does not answer.
    explicit Link(const uhd::device_addr_t& arguments);

    static std::string air_name(const uhd::device_addr_t& arguments);

    std::int64_t air_rate() const { return d_air_rate; }
    std::int64_t position() const { return d_position; }
    const Socket& receive_port() const { return d_receive; }
    const Socket& transmit_port() const { return d_transmit; }

    wire::Time to_wire(const uhd::time_spec_t& time) const;
    uhd::time_spec_t from_wire(wire::Time time) const;

    /// Both throw uhd::io_error once the air has gone, as an unplugged USRP does.
    void command(const wire::Header& header);
    Clock read_clock();

    /// True while a thread is inside the transmit stream's send().
    std::atomic<bool> sending{false};

private:
    std::mutex d_mutex;
    Socket d_control;
    Socket d_receive;
    Socket d_transmit;
    std::int64_t d_air_rate = 0;
    std::int64_t d_position = 0;
};

} // namespace gr::epicast
