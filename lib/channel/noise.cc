// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/noise.h"

#include "base/random.h"
#include "channel/streams.h"

#include <boost/random/normal_distribution.hpp>

#include <algorithm>

namespace gr::epicast
{

void write_noise(std::uint64_t seed,
                 std::uint64_t receiver,
                 double power,
                 SampleIndex first,
                 gr_complex* out,
                 std::size_t count)
{
    // The ziggurat takes a varying number of draws, so each block has its own stream.
    constexpr SampleIndex block_size = 128;
    boost::random::normal_distribution<double> normal(0, std::sqrt(power / 2));
    const SampleIndex end = first + static_cast<SampleIndex>(count);
    for (SampleIndex block = floor_div(first, block_size); block * block_size < end;
         ++block) {
        SplitMix64 random{seed, streams::noise, receiver,
                          static_cast<std::uint64_t>(block)};
        const SampleIndex stop = std::min(end, (block + 1) * block_size);
        for (SampleIndex at = block * block_size; at < stop; ++at) {
            const auto real = static_cast<float>(normal(random));
            const auto imaginary = static_cast<float>(normal(random));
            if (at >= first) {
                out[at - first] = {real, imaginary};
            }
        }
    }
}

} // namespace gr::epicast
