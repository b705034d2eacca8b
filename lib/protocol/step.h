// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "base/types.h"

#include <array>

namespace gr::epicast
{

/// No plan goes past this slot, so sums of slots cannot overflow.
constexpr Slot max_plan_slots = Slot{1} << 62U;

/// What a node heard during one step: the paper's N_s, N_m, N'_m − N_m and N_n.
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

    /// Counts one listen. Listens must come in order.
    void add(Heard heard)
    {
        ++(*this)[heard];
        if (heard == Heard::beacon)
            d_messages_before_beacon = (*this)[Heard::message];
    }
    std::uint64_t messages_since_beacon() const
    {
        return (*this)[Heard::message] - d_messages_before_beacon;
    }

private:
    std::array<std::uint64_t, 4> d_of{};
    std::uint64_t d_messages_before_beacon = 0;
};

/// How a node's counts compare with a step's thresholds. The statistical engine draws
/// these outcomes in place of the counts.
struct ThresholdTests {
    bool heard_message = false;
    bool good_phase = false; ///< messages, silence and frames are all within bounds
    bool quiet = false;      ///< so is the noise

    // For `confirmed`, which adds up messages over its steps.
    bool heard_beacon = false;
    bool deserted = false; ///< too little but silence for the others to be awake
    std::uint64_t messages = 0;
    std::uint64_t messages_since_beacon = 0;
};

/// Inclusive bounds on a node's counts.
struct Thresholds {
    std::uint64_t max_noise = 0;
    std::uint64_t min_messages = 0;
    std::uint64_t min_silence = 0;
    std::uint64_t max_frames = 0; ///< messages and beacons together

    // For `confirmed`.
    std::uint64_t low = 0; ///< this and `high` are for a message of one fragment
    std::uint64_t high = 0;
    std::uint64_t max_non_silence = 0;
    unsigned max_fragments = 1; ///< a node with a longer message cannot halt yet

    ThresholdTests test(const Counts& counts) const
    {
        const std::uint64_t messages = counts[Heard::message];
        return {messages >= 1,
                messages >= min_messages && counts[Heard::silence] >= min_silence &&
                    messages + counts[Heard::beacon] <= max_frames,
                counts[Heard::noise] <= max_noise,
                counts[Heard::beacon] > 0,
                messages + counts[Heard::beacon] + counts[Heard::noise] <=
                    max_non_silence,
                messages,
                counts.messages_since_beacon()};
    }
};

// The pseudocode's real numbers as counts. One that no plan can hold stays too large.
inline std::uint64_t at_least(double bound)
{
    return bound < max_plan_slots ? static_cast<std::uint64_t>(round_up(bound))
                                  : max_plan_slots + 1;
}
inline std::uint64_t at_most(double bound)
{
    return static_cast<std::uint64_t>(round_down(bound));
}
inline std::uint64_t less_than(double bound) { return at_least(bound) - 1; }

/// R rounds in which every node picks one of W channels and tosses a coin, then a rule.
/// A round is one slot unless the step wants more channels than there are.
struct Step {
    /// A coin comes up 1 with chance p, and 2 with chance p except in `adv_step1`.
    enum class Kind : std::uint8_t { iteration, adv_step1, adv_step2 };

    // The algorithm sets these.
    Kind kind = Kind::iteration;
    std::uint64_t i = 0;      ///< iteration or epoch
    unsigned j = 0;           ///< phase
    std::uint64_t rounds = 0; ///< R
    Channel width = 0;        ///< W
    double p = 0;
    Thresholds thresholds;
    bool closes_epoch = false;
    bool has_beacons = false; ///< a node that lacks the message sends one in its place

    // StepList sets these.
    std::uint64_t index = 0;
    Channel channels = 0; ///< in use: the lesser of W and C
    Slot round_slots = 1;
    Slot start = 0;
    Slot end = 0; ///< the next step's start, after the lookahead's idle slots

    Slot idle_from() const { return start + rounds * round_slots; }
    /// Rp: how many listens to expect of a node.
    double rp() const { return static_cast<double>(rounds) * p; }
    unsigned coin_faces() const { return kind == Kind::adv_step1 ? 1 : 2; }
    /// The chance that a node's coin asks anything of it in a round.
    double activity() const { return coin_faces() * p; }
};

} // namespace gr::epicast
