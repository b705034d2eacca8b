// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/link.h"

#include "phy/filters.h"
#include "phy/samples.h"

#include <algorithm>
#include <array>

namespace gr::epicast
{
namespace
{

/// The delay is held for this many samples. Segments count from the burst's start, so
/// that they do not depend on the range asked for.
constexpr SampleIndex segment = 256;

/// The link over one segment: out[n] = sum of taps[j] * in[n - lag - j].
struct Filter {
    Samples taps;
    SampleIndex lag = 0;
};

void design(const Link& link, double delay, Filter& filter)
{
    const double whole = std::floor(delay);
    const double fraction = delay - whole;
    const auto last = static_cast<std::size_t>(fraction + link.paths.back().delay);
    filter.lag = static_cast<SampleIndex>(whole) - delay_centre;
    filter.taps.assign(last + std::tuple_size_v<DelayTaps>, 0);
    for (const Link::Path& path : link.paths) {
        auto tap = static_cast<std::size_t>(fraction + path.delay);
        for (const float value : delay_taps(fraction + path.delay - tap)) {
            filter.taps[tap++] += path.gain * value;
        }
    }
}

EPICAST_VECTORIZED void add_scaled(const gr_complex* __restrict in,
                                   gr_complex gain,
                                   gr_complex* __restrict out,
                                   SampleIndex count)
{
    for (SampleIndex i = 0; i < count; ++i) {
        out[i] += multiply(in[i], gain);
    }
}

EPICAST_VECTORIZED void add_rotated(const gr_complex* __restrict in,
                                    const gr_complex* __restrict rotations,
                                    gr_complex phase,
                                    gr_complex* __restrict out,
                                    SampleIndex count)
{
    for (SampleIndex i = 0; i < count; ++i) {
        out[i] += multiply(in[i], multiply(rotations[i], phase));
    }
}

/// Adds the burst, moved to begin at `start`, to the samples from `first` up to `end`.
void add_shifted(const Burst& burst,
                 SampleIndex start,
                 gr_complex gain,
                 SampleIndex first,
                 SampleIndex end,
                 gr_complex* out)
{
    const SampleIndex from = std::max(first, start);
    const SampleIndex to = std::min(end, start + static_cast<SampleIndex>(burst.size));
    if (from < to) {
        add_scaled(burst.samples + (from - start), gain, out + (from - first), to - from);
    }
}

std::array<gr_complex, segment> rotation_table(double frequency)
{
    std::array<gr_complex, segment> rotations;
    const auto step = std::polar(1.0, two_pi * frequency);
    std::complex<double> rotation = 1;
    for (gr_complex& value : rotations) {
        value = rotation;
        rotation *= step;
    }
    return rotations;
}

} // namespace

void add_burst(const Burst& burst,
               const Link& link,
               SampleIndex first,
               gr_complex* out,
               std::size_t count)
{
    const SampleIndex end = first + static_cast<SampleIndex>(count);
    const bool undelayed =
        link.delay == 0 && link.sample_rate_offset == 0 && link.paths.size() == 1;
    if (undelayed && link.frequency == 0) {
        add_shifted(burst, burst.start, link.paths[0].gain, first, end, out);
        return;
    }

    const auto rotations = rotation_table(link.frequency);
    Filter filter{{link.paths[0].gain}, 0};
    for (SampleIndex index = floor_div(first - burst.start, segment);
         burst.start + index * segment < end; ++index) {
        const SampleIndex start = burst.start + index * segment;
        const SampleIndex from = std::max(first, start);
        const SampleIndex to = std::min(end, start + segment);
        if (!undelayed) {
            design(link, link.delay + link.sample_rate_offset * (index + 0.5) * segment,
                   filter);
        }
        std::array<gr_complex, segment> filtered{};
        SampleIndex arrival = burst.start + filter.lag;
        for (const gr_complex tap : filter.taps) {
            add_shifted(burst, arrival++, tap, from, to, filtered.data());
        }
        add_rotated(filtered.data(), &rotations[from - start],
                    phasor(link.frequency * start), out + (from - first), to - from);
    }
}

} // namespace gr::epicast
