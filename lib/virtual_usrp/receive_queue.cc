// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/receive_queue.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

namespace gr::epicast
{

using wire::Kind;
using wire::Time;

namespace
{

constexpr Time endless = std::numeric_limits<Time>::max();

/// An image of the band and a DC offset, both strong at first and fading to nothing.
void add_settling_errors(std::vector<gr_complex>& samples, Time age)
{
    for (gr_complex& sample : samples) {
        const float left = 1 - static_cast<float>(age++) / ReceiveQueue::settling_samples;
        if (left <= 0)
            return;
        sample += left * (0.7F * std::conj(sample) + gr_complex(0.05F, -0.03F));
    }
}

} // namespace

ReceiveQueue::ReceiveQueue(Time rate,
                           std::size_t capacity,
                           RadioArguments faults,
                           const RandomStream& random,
                           RadioCounts& counts)
    : d_rate(rate), d_capacity(capacity), d_faults(std::move(faults)), d_random(random),
      d_counts(counts)
{
}

void ReceiveQueue::start(Time at, std::int64_t count)
{
    d_streaming = true;
    d_losing = false;
    d_start = d_next = at;
    d_end = count < 0 ? endless : at + count;
    const auto silent_after = d_faults.silent_after_s;
    d_silent_from = silent_after ? at + std::llround(*silent_after * d_rate) : endless;
    plan_overflow(at);
}

void ReceiveQueue::stop()
{
    d_streaming = false;
    d_packets.clear();
    d_queued = 0;
}

void ReceiveQueue::plan_overflow(Time after)
{
    d_overflow_from = d_overflow_until = endless;
    if (d_faults.overflows == 0)
        return;
    const double gap = std::exponential_distribution(d_faults.overflows)(d_random);
    d_overflow_from = after + 1 + std::llround(std::min(gap, 1e9) * d_rate);
    d_overflow_until = d_overflow_from + 1 + std::llround(d_faults.overflow_s * d_rate);
}

void ReceiveQueue::advance(Time until, const Sampler& sampler)
{
    while (d_streaming && d_next < std::min(until, d_silent_from)) {
        const bool injected = d_next >= d_overflow_from;
        const Time stop = std::min({until, d_end, d_next + Time{wire::packet_samples},
                                    injected ? d_overflow_until : d_overflow_from});
        if (injected || d_queued >= d_capacity)
            lose();
        else
            deliver(stop - d_next, sampler);
        d_next = stop;
        d_streaming = d_next < d_end;
        if (d_next == d_overflow_until)
            plan_overflow(d_next);
    }
}

void ReceiveQueue::deliver(Time count, const Sampler& sampler)
{
    wire::Packet packet{{Kind::samples, d_next + count == d_end ? wire::ends_burst : 0U}};
    if (!d_spare.empty()) {
        packet.samples = std::move(d_spare.back());
        d_spare.pop_back();
    }
    packet.samples.resize(count);
    sampler(d_next, packet);
    add_settling_errors(packet.samples, std::min(d_next - d_start, settling_samples));
    d_queued += packet.samples.size();
    d_packets.push_back(std::move(packet));
    d_losing = false;
}

void ReceiveQueue::lose()
{
    if (d_losing)
        return;
    d_losing = true;
    ++d_counts.overflows;
    report({Kind::overflow});
}

void ReceiveQueue::report(const wire::Header& header)
{
    if (header.kind == Kind::mark && !empty() &&
        d_packets.back().header.kind == Kind::mark)
        d_packets.pop_back();
    d_packets.push_back({header});
}

void ReceiveQueue::pop()
{
    d_queued -= front().samples.size();
    if (!front().samples.empty())
        d_spare.push_back(std::move(d_packets.front().samples));
    d_packets.pop_front();
}

} // namespace gr::epicast
