// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/random_stream.h"
#include "virtual_usrp/radio_arguments.h"
#include "virtual_usrp/radio_counts.h"
#include "virtual_usrp/wire.h"

#include <deque>
#include <optional>

namespace gr::epicast
{

/// A radio's transmit FIFO. Bursts leave in the order they came, each at its time; one
/// whose time has passed when its turn comes is dropped: by an X3xx packet by packet,
/// each taking as long as it would have to send. Times are the air's.
class TransmitQueue
{
public:
    /// Consecutive samples of one burst.
    struct Piece {
        wire::Time start = 0;
        std::vector<gr_complex> samples;

        wire::Time end() const { return start + static_cast<wire::Time>(samples.size()); }
    };

    /// It has the model and the faults that `arguments` ask for.
    TransmitQueue(wire::Time rate,
                  RadioArguments arguments,
                  const RandomStream& random,
                  RadioCounts& counts);

    /// Takes a packet, clipped by the DAC and amplified. A piece that starts before
    /// `heard_until` may have reached a receiver, so it is not added to.
    void add(wire::Packet packet, float gain, wire::Time now, wire::Time heard_until);

    /// Gives the reports that are due by `now`, and forgets what ended before `forget`.
    std::vector<wire::Header> advance(wire::Time now, wire::Time forget);

    const std::deque<Piece>& pieces() const { return d_pieces; }
    std::size_t waiting(wire::Time now) const;
    bool is_between_bursts() const { return d_is_between_bursts; }

private:
    bool begin_burst(const wire::Packet& packet, wire::Time now);
    void fail(wire::Kind kind, wire::Time time, bool drop_rest);

    wire::Time d_rate;
    RadioArguments d_arguments;
    RandomStream d_random;
    RadioCounts& d_counts;
    std::deque<Piece> d_pieces;
    std::deque<wire::Header> d_reports;
    wire::Time d_end = 0;         ///< of the last sample queued
    wire::Time d_switched_on = 0; ///< for the last burst
    std::uint64_t d_bursts_seen = 0;
    bool d_is_held_up = false;
    bool d_is_between_bursts = true;
    bool d_in_burst = false;
    bool d_dropping = false;
    bool d_drops_whole = false;
};

} // namespace gr::epicast
