// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/random_stream.h"
#include "virtual_usrp/radio_arguments.h"
#include "virtual_usrp/radio_counts.h"
#include "virtual_usrp/wire.h"

#include <deque>
#include <functional>

namespace gr::epicast
{

/// A radio's receive stream, up to where the host takes its packets. Times are the air's.
class ReceiveQueue
{
public:
    /// DC and IQ correction converge over this many samples after a stream starts.
    static constexpr wire::Time settling_samples = 200'000;

    /// Fills a packet with the samples from a time on, and stamps it with device time.
    using Sampler = std::function<void(wire::Time, wire::Packet&)>;

    ReceiveQueue(wire::Time rate,
                 std::size_t capacity,
                 RadioArguments faults,
                 const RandomStream& random,
                 RadioCounts& counts);

    /// A negative `count` has no end.
    void start(wire::Time at, std::int64_t count);
    void stop();
    bool streaming() const { return d_streaming; }

    /// Samples the air up to `until`. What finds the queue full is lost.
    void advance(wire::Time until, const Sampler& sampler);
    /// Queues a packet with no samples; a mark replaces one that is last in the queue.
    void report(const wire::Header& header);

    bool empty() const { return d_packets.empty(); }
    const wire::Packet& front() const { return d_packets.front(); }
    void pop();

private:
    void plan_overflow(wire::Time after);
    void deliver(wire::Time count, const Sampler& sampler);
    void lose();

    wire::Time d_rate;
    std::size_t d_capacity;
    RadioArguments d_faults;
    RandomStream d_random;
    RadioCounts& d_counts;
    std::deque<wire::Packet> d_packets;
    /// Used buffers, kept because fresh ones cost a page fault each.
    std::vector<std::vector<gr_complex>> d_spare;
    std::size_t d_queued = 0;
    bool d_streaming = false;
    bool d_losing = false;
    wire::Time d_start = 0;
    wire::Time d_next = 0;
    wire::Time d_end = 0;
    wire::Time d_silent_from = 0;
    wire::Time d_overflow_from = 0;
    wire::Time d_overflow_until = 0;
};

} // namespace gr::epicast
