// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

namespace gr::epicast
{

/// An endless row of independent random bits, in which the ones before any place can be
/// counted without visiting them.
///
/// The row is cut into stretches of doubling length. The ones of a stretch are drawn as a
/// binomial count, and shared between its halves, quarters and so on down to a word, each
/// draw seeded by its place.
class RandomBits
{
public:
    static constexpr unsigned max_length_bits = 100;

    RandomBits(double chance, std::uint64_t key) : d_chance(chance), d_key(key) {}

    bool at(Wide place) const;
    Wide ones_before(Wide place) const;

private:
    struct Path;

    const Path& path_to(Wide place) const;

    double d_chance;
    std::uint64_t d_key;
};

} // namespace gr::epicast
