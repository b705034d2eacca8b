// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/step.h"

namespace gr::epicast
{

/// A count that is the sum of many independent tries, known by its mean and variance. It
/// is treated as the binomial count that has the same two.
struct BinomialCount {
    double mean = 0;
    double variance = 0;

    static BinomialCount of(double tries, double chance)
    {
        return {tries * chance, tries * chance * (1 - chance)};
    }
    BinomialCount operator+(const BinomialCount& other) const
    {
        return {mean + other.mean, variance + other.variance};
    }
    BinomialCount operator-(const BinomialCount& other) const
    {
        return {mean - other.mean, variance - other.variance};
    }

    /// The binomial's chance per try.
    double chance() const;
    double chance_at_most(std::uint64_t bound) const;
    double chance_at_least(std::uint64_t bound) const;
};

/// How many other nodes are awake, as one node sees it.
struct OtherNodes {
    double informed = 0;
    double uninformed = 0;
};

/// What one node sends and hears over some rounds of a step.
struct ExpectedCounts {
    BinomialCount sends;
    BinomialCount silence;
    BinomialCount messages;
    BinomialCount beacons;
    BinomialCount noise;

    ExpectedCounts operator+(const ExpectedCounts& other) const;
    ExpectedCounts operator-(const ExpectedCounts& other) const;
    double mean_cost() const;
};

/// The chance of at least one success.
double chance_of_any(double tries, double chance);

/// The chance that none of `senders` nodes sends on a given channel in a round.
double chance_of_no_sender(const Step& step, double senders);

/// For a node among `others`, when the share `jammed` of the cells is jammed.
ExpectedCounts expected_counts(
    const Step& step, double rounds, bool informed, OtherNodes others, double jammed);

/// The chance that each of the ThresholdTests passes.
struct TestProbabilities {
    double heard_message = 0;
    double good_phase = 0;
    double quiet = 0;
};

TestProbabilities test_probabilities(const ExpectedCounts& expected, const Step& step);

} // namespace gr::epicast
