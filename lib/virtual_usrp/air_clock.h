// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/socket.h"

namespace gr::epicast
{

/// How the air's time passes.
struct Pacing {
    /// A strict clock waits for no host, so that a slow one overflows and sends late.
    bool strict = false;
    /// As a multiple of real time. It is an upper limit unless strict, and may be unset.
    std::optional<double> speed = 1;
    /// The Unix time to start from, in seconds. Unset: the machine's.
    std::optional<std::uint64_t> epoch;
    /// The clock starts once this many radios are open.
    unsigned radios = 0;
    /// How long, in real time, it waits for a host that makes no calls.
    double patience_s = 2;
};

/// The air's time, in samples since the Unix epoch, and how far its speed lets it go.
class AirClock
{
public:
    /// A waiting clock moves by at most `paced_step` samples before it asks the hosts.
    AirClock(const Pacing& pacing, wire::Time rate, wire::Time paced_step);

    const Pacing& pacing() const { return d_pacing; }
    wire::Time rate() const { return d_rate; }
    /// The whole second in which it began.
    wire::Time origin() const { return d_origin; }
    wire::Time now() const { return d_now; }
    wire::Time step() const { return d_step; }
    /// Whether the air's time is the machine's.
    bool is_real() const;

    /// When its speed lets it reach `time`.
    Wall::time_point due(wire::Time time) const;
    void move_to(wire::Time time) { d_now = time; }
    /// Counts its speed from this moment.
    void release();

private:
    Pacing d_pacing;
    wire::Time d_rate;
    wire::Time d_step;
    wire::Time d_now;
    wire::Time d_origin;
    wire::Time d_first;
    Wall::time_point d_began;
};

} // namespace gr::epicast
