// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/sampler.h"

#include "base/random.h"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace gr::epicast
{
namespace
{

constexpr std::uint64_t sampler_stream = (std::uint64_t{1} << 32U) + 1;
constexpr double normal_variance = 100;

} // namespace

Sampler::Sampler(std::uint64_t seed) : d_stream(seed, sampler_stream) {}

std::uint64_t Sampler::binomial(std::uint64_t tries, double chance)
{
    if (chance <= 0 || tries == 0)
        return 0;
    if (chance >= 1)
        return tries;
    return boost::random::binomial_distribution<std::int64_t>(
        static_cast<std::int64_t>(tries), chance)(d_stream);
}

std::uint64_t Sampler::positive_binomial(std::uint64_t tries, double chance)
{
    if (chance >= 1)
        return tries;
    // Draw where the first success falls; the tries after it are free.
    const double quantile =
        unit_interval(bits()) * chance_of_any(static_cast<double>(tries), chance);
    const auto failures =
        static_cast<std::uint64_t>(std::log1p(-quantile) / std::log1p(-chance));
    return 1 + binomial(tries - 1 - std::min(failures, tries - 1), chance);
}

std::uint64_t Sampler::count(const BinomialCount& count)
{
    if (count.mean <= 0)
        return 0;
    if (count.variance > normal_variance || count.mean > 1e9) {
        const double deviation = std::sqrt(std::max(count.variance, 0.0));
        const double draw =
            boost::random::normal_distribution<>(count.mean, deviation)(d_stream);
        return static_cast<std::uint64_t>(std::max(draw + 0.5, 0.0));
    }
    const double tries = round_up(count.mean / count.chance());
    return binomial(static_cast<std::uint64_t>(tries), count.mean / tries);
}

} // namespace gr::epicast
