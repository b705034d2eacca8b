// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

namespace gr::epicast
{

/// What a step's rule compares a node's counts with. All bounds are inclusive.
struct Thresholds {
    std::uint64_t most_noise = 0;
    std::uint64_t least_messages = 0;
    std::uint64_t least_silence = 0;
    std::uint64_t most_frames = 0; ///< messages and beacons together
};

/// R rounds in which every node tosses the same coin, then a rule. A round is one slot
/// unless the step wants more channels than there are.
struct Step {
    enum class Kind : std::uint8_t {
        iteration, ///< of Core or MultiCast
        spread,    ///< step one of an Adv phase, or the whole of a flood
        census     ///< step two of an Adv phase
    };

    std::uint64_t index = 0;
    Kind kind = Kind::iteration;
    bool closes_epoch = false;
    std::uint64_t i = 0; ///< iteration or epoch
    unsigned j = 0;      ///< phase

    std::uint64_t rounds = 0; ///< R
    Channel width = 0;        ///< W
    double p = 0;
    Thresholds thresholds;

    Channel channels = 0; ///< in use: the lesser of W and C
    Slot round_slots = 1;
    Slot start = 0;
    Slot end = 0; ///< the next step's start, after the lookahead's idle slots

    Slot idle_from() const { return start + rounds * round_slots; }

    /// The chance that a node's coin asks anything of it in a round.
    double activity() const { return kind == Kind::spread ? p : 2 * p; }
};

} // namespace gr::epicast
