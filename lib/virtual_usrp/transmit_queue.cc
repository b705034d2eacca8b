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

constexpr std::uint64_t bursts_before_stall = 100;

float through_dac(float value)
{
    return std::isnan(value) ? 0 : std::clamp(value, -1.0F, 1.0F);
}

} // namespace

TransmitQueue::TransmitQueue(Time rate,
                             RadioArguments arguments,
                             const RandomStream& random,
                             RadioCounts& counts)
    : d_rate(rate), d_arguments(std::move(arguments)), d_random(random), d_counts(counts)
{
}

void TransmitQueue::fail(Kind kind, Time time, bool drop_rest)
{
    ++(kind == Kind::burst_late ? d_counts.late_bursts : d_counts.underflows);
    d_reports.push_back({kind, 0, time});
    d_in_burst = false;
    d_dropping = drop_rest;
}

bool TransmitQueue::begin_burst(const wire::Packet& packet, Time now)
{
    const wire::Header& header = packet.header;
    if (d_is_between_bursts) {
        d_is_held_up = std::bernoulli_distribution(d_arguments.late)(d_random);
        if (d_bursts_seen++ == bursts_before_stall && d_arguments.stall_s > 0)
            d_end =
                std::max(d_end, header.time) + std::llround(d_arguments.stall_s * d_rate);
    }
    const Time earliest = std::max(now, d_end);
    const Time start = header.has(wire::timed) ? header.time : earliest;
    d_counts.off_grid_bursts += header.has(wire::off_grid);
    d_drops_whole = header.has(wire::drop_whole_burst) && !d_arguments.is_x3xx;
    if (start >= earliest && !d_is_held_up) {
        d_end = start;
        d_switched_on = start + std::llround(d_arguments.switching_us * 1e-6 * d_rate);
        d_in_burst = true;
        return true;
    }
    const Time noticed = std::max(start, earliest);
    fail(Kind::burst_late, noticed,
         (d_drops_whole || (d_is_held_up && !d_arguments.is_x3xx)) &&
             !header.has(wire::ends_burst));
    if (d_arguments.is_x3xx) {
        d_pieces.push_back({noticed, std::vector<gr_complex>(packet.samples.size())});
        d_end = d_pieces.back().end();
    }
    return false;
}

void TransmitQueue::add(wire::Packet packet, float gain, Time now, Time heard_until)
{
    const bool last = packet.header.has(wire::ends_burst);
    const bool continues = d_in_burst, was_dropping = d_dropping;
    const bool is_sent =
        !was_dropping &&
        (continues || (!packet.samples.empty() && begin_burst(packet, now)));
    d_dropping = d_dropping && !last;
    d_is_between_bursts = last;
    if (!is_sent)
        return;

    const auto unsent = std::clamp<Time>(d_switched_on - d_end, 0, packet.samples.size());
    std::fill_n(packet.samples.begin(), unsent, 0);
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
