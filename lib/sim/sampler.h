// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/expected_counts.h"
#include "protocol/random_stream.h"

namespace gr::epicast
{

/// The statistical engine's random draws.
class Sampler
{
public:
    explicit Sampler(std::uint64_t seed);

    std::uint64_t bits() { return d_stream(); }
    std::uint64_t binomial(std::uint64_t tries, double chance);
    /// A binomial count, given that it is not 0.
    std::uint64_t positive_binomial(std::uint64_t tries, double chance);
    std::uint64_t count(const BinomialCount& count);

private:
    RandomStream d_stream;
};

} // namespace gr::epicast
