// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/constants.h"
#include "protocol/step.h"

#include <array>

namespace gr::epicast
{

enum class Status : std::uint8_t { uninformed, informed, helper };

enum class Move : std::uint8_t { listen, send_message, send_beacon, idle };

/// A node's move, by whether it may send the message and then by its coin, 1 or 2.
using Moves = std::array<std::array<Move, 2>, 2>;

Moves moves_in(Step::Kind kind);

/// What a node heard during one step.
class Counts
{
public:
    std::uint64_t& operator[](Heard heard) { return d_of[static_cast<unsigned>(heard)]; }
    std::uint64_t operator[](Heard heard) const
    {
        return d_of[static_cast<unsigned>(heard)];
    }
    Counts& operator+=(const Counts& more)
    {
        for (std::size_t k = 0; k < d_of.size(); ++k)
            d_of[k] += more.d_of[k];
        return *this;
    }

private:
    std::array<std::uint64_t, 4> d_of{};
};

/// How a node's counts compare with a step's thresholds.
struct Verdict {
    bool heard_message = false;
    bool good_phase = false; ///< as many frames and as much silence as W ≈ n/2 gives
    bool quiet = false;
};

/// All that a node carries from one step to the next.
struct Standing {
    Status status = Status::uninformed;
    bool halted = false;
    bool disturbed = false;         ///< a helper heard too much noise in this epoch
    std::uint64_t helper_epoch = 0; ///< î
    unsigned helper_phase = 0;      ///< ĵ

    bool operator==(const Standing& other) const;
};

/// `widest` marks phase lg C of MultiCastAdv(C), which has no upper bound on frames.
Thresholds thresholds_of(const Step& step, const Constants& constants, bool widest);

Verdict judge(const Counts& counts, const Thresholds& thresholds);

/// The rule at the end of a step.
Standing
apply_rule(Standing node, Verdict verdict, const Step& step, const Constants& constants);

} // namespace gr::epicast
