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

/// They follow from n, ε and the lookahead; docs/confirmed.md derives them.
struct ConfirmedConstants {
    std::uint64_t low;          ///< so many messages show that every node is informed
    std::uint64_t high;         ///< and so many, that every node has heard `low`
    std::uint64_t first_rounds; ///< R₁, in which each node hears `high` if nobody jams
};

ConfirmedConstants confirmed_constants(const ProtocolSettings& settings);

/// Iteration i, without its thresholds.
Step confirmed_iteration(const ProtocolSettings& settings,
                         unsigned i,
                         std::uint64_t first_rounds);

/// While all n nodes are awake, a node nearly surely has more listens than this in `step`
/// that are not silent.
std::uint64_t most_that_shows_desertion(const ProtocolSettings& settings,
                                        const Step& step);

} // namespace gr::epicast
