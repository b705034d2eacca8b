// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/random_stream.h"
#include "protocol/step.h"

namespace gr::epicast
{

/// A round in which a node's coin came up 1 or 2, and where it falls.
struct Toss {
    Slot slot = never;
    Channel channel = 0;
    bool second = false; ///< coin == 2
};

/// A node's coin tosses and channel choices. They depend on its stream and the plan,
/// never on what it hears. Idle rounds are skipped by drawing the gap to the next toss.
class Dice
{
public:
    explicit Dice(const RandomStream& stream) : d_stream(stream) {}

    /// Starts on the part of `step` from slot `from`.
    void begin(const Step& step, Slot from);

    /// The next toss; its slot is `never` once the step has no more.
    const Toss& peek() const { return d_next; }
    void advance();

private:
    RandomStream d_stream;
    Step d_step;
    double d_gap_scale = 0;
    std::uint64_t d_round = 0;
    Toss d_next;
};

} // namespace gr::epicast
