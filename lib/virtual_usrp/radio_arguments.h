// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>

namespace gr::epicast
{

/// What the device arguments of a virtual USRP ask of the air.
struct RadioArguments {
    std::string serial;           ///< a node's index, "jammer", or empty for any node
    double late = 0;              ///< the share of bursts that are dropped as late
    double overflows = 0;         ///< in a second, on average
    double overflow_s = 0.01;     ///< lost in each
    double host_error_s = 100e-6; ///< the host's clock is off within this
    std::optional<double> silent_after_s;
    bool has_pps = true;
    bool is_x3xx = false;
    std::size_t receive_frames = 16; ///< the depth of each queue, in packets
    std::size_t send_frames = 16;
    double stall_s = 0;      ///< the transmit path stops once, for so long
    double switching_us = 0; ///< so much of the start of each burst is not sent
};

/// Throws input_error for a name or value that the virtual USRP does not know.
RadioArguments parse_radio_arguments(const std::string& text);

/// The same check for arguments that may only inject faults, and not choose a device.
void check_faults(const std::string& text);

} // namespace gr::epicast
