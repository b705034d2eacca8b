// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/random_bits.h"

#include "base/random.h"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include <array>

namespace gr::epicast
{
namespace
{

constexpr unsigned word_level = 6;
// From here on a rounded normal draw stands in for a count.
constexpr double normal_variance = 1000;

/// The random numbers that belong to one span of the row.
SplitMix64 span_engine(std::uint64_t key, UInt128 start, unsigned level)
{
    return SplitMix64(mix(mix(mix(key, level), static_cast<std::uint64_t>(start >> 64U)),
                          static_cast<std::uint64_t>(start)));
}

UInt128 normal_count(double mean, double variance, UInt128 max, SplitMix64& engine)
{
    const double draw =
        boost::random::normal_distribution<>(mean, std::sqrt(variance))(engine);
    return std::min(static_cast<UInt128>(std::max(draw + 0.5, 0.0)), max);
}

UInt128 ones_among(UInt128 length, double chance, SplitMix64 engine)
{
    if (chance > 0.5)
        return length - ones_among(length, 1 - chance, engine);
    const double mean = static_cast<double>(length) * chance;
    if (mean > 1e9 || length >> 60U != 0)
        return normal_count(mean, mean * (1 - chance), length, engine);
    return boost::random::binomial_distribution<std::int64_t>(
        static_cast<std::int64_t>(length), chance)(engine);
}

/// How many of a span's ones fall in its first half: a hypergeometric draw.
UInt128 ones_in_first_half(UInt128 half, UInt128 ones, SplitMix64 engine)
{
    if (ones > half)
        return half - ones_in_first_half(half, 2 * half - ones, engine);
    const auto h = static_cast<double>(half);
    const auto k = static_cast<double>(ones);
    const double variance = k / 4 * (2 * h - k) / (2 * h - 1);
    if (variance > normal_variance)
        return normal_count(k / 2, variance, ones, engine);

    // The law is symmetric, so draw from the upper half and then choose the side at
    // random.
    const auto min = static_cast<unsigned>((ones + 1) / 2);
    std::array<double, 256> cumulative; // reaches eight deviations
    double weight = 1;
    double total = ones % 2 == 0 ? -0.5 : 0; // the middle value is on both sides
    unsigned size = 0;
    for (double x = min; weight > 1e-14 && size < cumulative.size(); ++x) {
        cumulative[size++] = total += weight;
        weight *= (k - x) * (h - x) / ((x + 1) * (h - k + x + 1));
    }
    const double target = unit_interval(engine()) * total;
    const UInt128 upper =
        min + (std::lower_bound(cumulative.begin(), cumulative.begin() + size, target) -
               cumulative.begin());
    return engine() % 2 == 0 ? upper : ones - upper;
}

/// Floyd's way of choosing `ones` of the 64 places.
std::uint64_t word_with(unsigned ones, SplitMix64 engine)
{
    std::uint64_t word = 0;
    for (unsigned last = 64 - ones; last < 64; ++last) {
        const std::uint64_t pick = std::uint64_t{1} << below(last + 1, engine());
        word |= (word & pick) != 0 ? std::uint64_t{1} << last : pick;
    }
    return word;
}

} // namespace

/// The spans that hold one place, by level: a span of level k has 2^k bits.
struct RandomBits::Path {
    struct Span {
        UInt128 start = 0;
        UInt128 ones_before = 0;
        UInt128 ones = 0;
    };

    bool holds(unsigned level, UInt128 place) const
    {
        return (place ^ spans[level].start) >> level == 0;
    }

    double chance = -1;
    std::uint64_t key = 0;
    unsigned top = word_level; ///< the level of the largest span
    std::array<Span, max_length_bits + 1> spans;
    std::uint64_t word = 0;
};

const RandomBits::Path& RandomBits::path_to(UInt128 place) const
{
    // Callers ask about nearby places, so most of a thread's last path still holds.
    thread_local Path path;
    const bool ours = path.chance == d_chance && path.key == d_key;
    if (ours && path.holds(word_level, place))
        return path;

    if (!ours || place < path.spans[path.top].start) {
        path.chance = d_chance;
        path.key = d_key;
        path.top = word_level;
        path.spans[word_level] = {0, 0,
                                  ones_among(64, d_chance, span_engine(~d_key, 0, 0))};
    }
    unsigned level = word_level;
    while (level < path.top && !path.holds(level, place))
        ++level;
    while (!path.holds(level, place)) {
        const Path::Span last = path.spans[path.top];
        const UInt128 start = last.start + (UInt128{1} << path.top);
        level = path.top += last.start == 0 ? 0 : 1;
        path.spans[level] = {start, last.ones_before + last.ones,
                             ones_among(start, d_chance, span_engine(~d_key, start, 0))};
    }
    for (; level > word_level; --level) {
        const Path::Span& span = path.spans[level];
        const UInt128 half = UInt128{1} << (level - 1);
        const UInt128 first =
            ones_in_first_half(half, span.ones, span_engine(d_key, span.start, level));
        path.spans[level - 1] =
            place < span.start + half
                ? Path::Span{span.start, span.ones_before, first}
                : Path::Span{span.start + half, span.ones_before + first,
                             span.ones - first};
    }
    const Path::Span& leaf = path.spans[word_level];
    path.word = word_with(static_cast<unsigned>(leaf.ones),
                          span_engine(d_key, leaf.start, word_level));
    return path;
}

bool RandomBits::at(UInt128 place) const
{
    return (path_to(place).word >> static_cast<unsigned>(place % 64) & 1U) != 0;
}

UInt128 RandomBits::ones_before(UInt128 place) const
{
    const Path& path = path_to(place);
    const std::uint64_t earlier =
        (std::uint64_t{1} << static_cast<unsigned>(place % 64)) - 1;
    return path.spans[word_level].ones_before + __builtin_popcountll(path.word & earlier);
}

} // namespace gr::epicast
