// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

namespace gr::epicast
{

/// An endless row of independent random bits, in which the ones before any place can be
/// counted without visiting them.
///
/// Method: the row is cut into spans of doubling length, and each span's number of ones
/// is a binomial draw. A hypergeometric draw shares them between its halves, and so on
/// down to a 64-bit word, where Floyd's algorithm places them. Every draw is keyed by its
/// span, so a query descends one path of the tree and all queries agree.
class RandomBits
{
public:
    static constexpr unsigned max_length_bits = 100;

    RandomBits(double chance, std::uint64_t key) : d_chance(chance), d_key(key) {}

    bool at(UInt128 place) const;
    UInt128 ones_before(UInt128 place) const;

private:
    struct Path;

    const Path& path_to(UInt128 place) const;

    double d_chance;
    std::uint64_t d_key;
};

} // namespace gr::epicast
