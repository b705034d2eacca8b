// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/algorithm.h"

namespace gr::epicast
{

constexpr double default_failure_probability = 1e-9;

// Its places in NodeStatus::variables: all messages heard, and those since the last
// beacon.
constexpr std::size_t confirmed_total = 0;
constexpr std::size_t confirmed_streak = 1;

// These follow from n, ε, the message's fragments and the lookahead; docs/confirmed.md
// derives them.

struct EvidenceCounts {
    std::uint64_t low;  ///< so many messages show that every node is informed
    std::uint64_t high; ///< and so many, that every node has heard `low`
};

EvidenceCounts evidence_counts(const ProtocolSettings& settings, unsigned fragments = 1);

/// R₁, in which each node hears `high` if nobody jams.
std::uint64_t first_rounds(const ProtocolSettings& settings, unsigned fragments = 1);

/// How many more frames a node hears before it has k fragments than before it has one.
double frames_to_collect(const ProtocolSettings& settings, unsigned fragments);

/// A part of iteration 1, at whose end a message of so many fragments may halt.
struct Checkpoint {
    std::uint64_t rounds;
    unsigned fragments;
};

/// Only one, unless messages may be long. A short one then need not wait for the longest.
std::vector<Checkpoint> checkpoints(const ProtocolSettings& settings);

/// Iteration i, without its thresholds.
Step confirmed_iteration(const ProtocolSettings& settings,
                         unsigned i,
                         std::uint64_t rounds_of_first);

/// While all n nodes are awake, a node nearly surely has more listens than this in `step`
/// that are not silent.
std::uint64_t most_that_shows_desertion(const ProtocolSettings& settings,
                                        const Step& step);

} // namespace gr::epicast
