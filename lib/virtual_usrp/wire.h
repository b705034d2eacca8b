// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/gr_complex.h>

#include <cstdint>
#include <string>
#include <vector>

/// What a virtual USRP's driver, inside UHD, and its hardware, inside the air's process,
/// say to each other. Like a real one it has a transport each for control, receiving and
/// transmitting, so that a full sample queue never holds up a command.
namespace gr::epicast::wire
{

constexpr const char* device_type = "epicast_virtual";
constexpr const char* default_air = "default";
constexpr std::int64_t version = 2;
/// Samples in a full packet, as on a B2xx.
constexpr std::size_t packet_samples = 2040;

/// A time in samples of the air, counted from the Unix epoch or the device's own zero.
using Time = std::int64_t;

enum class Kind : std::uint32_t {
    // The first packet of a connection. `value` is the version for open_control, whose
    // text holds the device arguments, and the radio's position for the other two.
    open_control,
    open_receive,
    open_transmit,
    opened,  ///< `value` is the position, and `time` the air's sample rate
    refused, ///< the text says why

    // Control. Only read_clock is answered.
    read_clock,
    clock,        ///< `time` is now, `value` the last PPS, and `extra` GPS time
    set_time_now, ///< `value` is the machine's time when it was asked
    set_time_pps, ///< likewise; `extra` is 1 if the GPSDO gives the pulse
    set_receiver, ///< `time` is the sample rate, `value` Hz, `extra` gain in 0.01 dB
    set_transmitter,
    set_receive_filter, ///< it passes from `time` to `value` Hz, counted from the centre
    set_transmit_filter,
    select_pps,   ///< `value` is 1 for a pulse from outside, 0 for the radio's own
    start_stream, ///< for `value` samples, or for ever if that is negative
    stop_stream,

    // Streams.
    samples,
    overflow,
    late_command,
    mark,  ///< the air waits at `time` until the host answers
    ready, ///< the host has dealt with everything before the mark at `time`
    burst_sent,
    burst_late,
    underflow,
};

enum Flag : std::uint32_t {
    timed = 1U,
    ends_burst = 2U,
    off_grid = 4U,         ///< the time fell between two samples
    drop_whole_burst = 8U, ///< UHD's underflow_policy=next_burst
    still_sending = 16U,   ///< of `ready`: the host is asleep only for lack of room
};

struct Header {
    Kind kind = Kind::samples;
    std::uint32_t flags = 0;
    Time time = 0;
    std::int64_t value = 0;
    std::int64_t extra = 0;

    bool has(Flag flag) const { return (flags & flag) != 0; }
};

struct Packet {
    Header header;
    std::vector<gr_complex> samples;
    std::string text;
};

} // namespace gr::epicast::wire
