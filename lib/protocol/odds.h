// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/step.h"

namespace gr::epicast
{

/// A count that is the sum of many independent tries, known by its mean and variance. It
/// is treated as the binomial count that has the same two.
struct Tally {
    double mean = 0;
    double variance = 0;

    static Tally of(double tries, double chance)
    {
        return {tries * chance, tries * chance * (1 - chance)};
    }
    Tally operator+(const Tally& other) const
    {
        return {mean + other.mean, variance + other.variance};
    }
    Tally operator-(const Tally& other) const
    {
        return {mean - other.mean, variance - other.variance};
    }

    /// The binomial's chance per try.
    double chance() const;
    double chance_at_most(std::uint64_t bound) const;
    double chance_at_least(std::uint64_t bound) const;
};

/// The other nodes on the air, as one node meets them.
struct Crowd {
    double informed = 0;
    double uninformed = 0;
};

/// What one node does and hears over some rounds.
struct Tallies {
    Tally sends;
    Tally silence;
    Tally messages;
    Tally beacons;
    Tally noise;

    Tallies operator+(const Tallies& other) const;
    Tallies operator-(const Tallies& other) const;
    double mean_cost() const;
};

/// The chance of at least one success.
double chance_of_any(double tries, double chance);

/// The chance that none of `senders` nodes sends on a given channel in a round.
double chance_of_no_sender(const Step& step, double senders);

/// For a node among `others`, when the share `jammed` of the cells is jammed.
Tallies expected_tallies(
    const Step& step, double rounds, bool informed, Crowd others, double jammed);

/// The chance of each part of a Verdict.
struct Odds {
    double heard_message = 0;
    double good_phase = 0;
    double quiet = 0;
};

Odds odds_of(const Tallies& tallies, const Step& step);

} // namespace gr::epicast
