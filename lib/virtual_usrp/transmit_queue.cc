// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/transmit_queue.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace gr::epicast
{

using wire::Kind;
using wire::Time;

namespace
{

float through_dac(float value)
{
    return std::isnan(value) ? 0 : std::clamp(value, -1.0F, 1.0F);
}

} // namespace

TransmitQueue::TransmitQueue(double late_share,
                             const RandomStream& random,
                             RadioCounts& counts)
    : d_late_share(late_share), d_random(random), d_counts(counts)
{
}

void TransmitQueue::fail(Kind kind, Time time, bool drop_rest)
{
    ++(kind == Kind::burst_late ? d_counts.late_bursts : d_counts.underflows);
    d_reports.push_back({kind, 0, time});
    d_in_burst = false;
    d_dropping = drop_rest;
}

bool TransmitQueue::begin_burst(const wire::Header& header, Time now)
{
    const Time earliest = std::max(now, d_end);
    const Time start = header.has(wire::timed) ? header.time : earliest;
    const bool held_up = std::bernoulli_distribution(d_late_share)(d_random);
    d_counts.off_grid_bursts += header.has(wire::off_grid);
    d_drops_whole = header.has(wire::drop_whole_burst);
    if (start < earliest || held_up) {
        fail(Kind::burst_late, std::max(start, earliest),
             (d_drops_whole || held_up) && !header.has(wire::ends_burst));
        return false;
    }
    d_end = start;
    d_in_burst = true;
    return true;
}

void TransmitQueue::add(wire::Packet packet, float gain, Time now, Time heard_until)
{
    const bool last = packet.header.has(wire::ends_burst);
    if (d_dropping) {
        d_dropping = !last;
        return;
    }
    const bool continues = d_in_burst;
    if (!continues && (packet.samples.empty() || !begin_burst(packet.header, now)))
        return;

    for (gr_complex& sample : packet.samples) {
        const gr_complex kept(through_dac(sample.real()), through_dac(sample.imag()));
        d_counts.clipped_samples += kept != sample;
        sample = gain * kept;
    }
    if (!continues || d_pieces.empty() || d_pieces.back().start < heard_until)
        d_pieces.push_back({d_end, {}});
    auto& samples = d_pieces.back().samples;
    samples.insert(samples.end(), packet.samples.begin(), packet.samples.end());
    d_end = d_pieces.back().end();
    d_counts.max_queued_samples =
        std::max<std::uint64_t>(d_counts.max_queued_samples, waiting(now));

    if (last) {
        d_reports.push_back({Kind::burst_sent, 0, d_end});
        d_in_burst = false;
    }
}

std::vector<wire::Header> TransmitQueue::advance(Time now, Time forget)
{
    if (d_in_burst && d_end < now)
        fail(Kind::underflow, d_end, d_drops_whole);
    while (!d_pieces.empty() && d_pieces.front().end() < forget)
        d_pieces.pop_front();

    std::vector<wire::Header> due;
    for (; !d_reports.empty() && d_reports.front().time <= now; d_reports.pop_front()) {
        due.push_back(d_reports.front());
        d_counts.bursts += due.back().kind == Kind::burst_sent;
    }
    return due;
}

std::size_t TransmitQueue::waiting(Time now) const
{
    std::size_t count = 0;
    for (const Piece& piece : d_pieces)
        count += std::clamp<Time>(piece.end() - now, 0, piece.samples.size());
    return count;
}

} // namespace gr::epicast
