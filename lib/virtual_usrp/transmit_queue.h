// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/random_stream.h"
#include "virtual_usrp/radio_counts.h"
#include "virtual_usrp/wire.h"

#include <deque>
#include <optional>

namespace gr::epicast
{

/// A radio's transmit FIFO. Bursts leave in the order they came, each at its time; one
/// whose time has passed when its turn comes is dropped. Times are the air's.
class TransmitQueue
{
public:
    /// Consecutive samples of one burst.
    struct Piece {
        wire::Time start = 0;
        std::vector<gr_complex> samples;

        wire::Time end() const { return start + static_cast<wire::Time>(samples.size()); }
    };

    /// `late_share` of the bursts are dropped although they come in time.
    TransmitQueue(double late_share, const RandomStream& random, RadioCounts& counts);

    /// Takes a packet, clipped by the DAC and amplified. A piece that starts before
    /// `heard_until` may have reached a receiver, so it is not added to.
    void add(wire::Packet packet, float gain, wire::Time now, wire::Time heard_until);

    /// Gives the reports that are due by `now`, and forgets what ended before `forget`.
    std::vector<wire::Header> advance(wire::Time now, wire::Time forget);

    const std::deque<Piece>& pieces() const { return d_pieces; }
    std::size_t waiting(wire::Time now) const;

private:
    bool begin_burst(const wire::Header& header, wire::Time now);
    void fail(wire::Kind kind, wire::Time time, bool drop_rest);

    double d_late_share;
    RandomStream d_random;
    RadioCounts& d_counts;
    std::deque<Piece> d_pieces;
    std::deque<wire::Header> d_reports;
    wire::Time d_end = 0; ///< of the last sample queued
    bool d_in_burst = false;
    bool d_dropping = false;
    bool d_drops_whole = false;
};

} // namespace gr::epicast
