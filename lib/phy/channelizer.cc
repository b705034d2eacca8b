// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/channelizer.h"

#include "phy/filters.h"

#include <volk/volk.h>

#include <algorithm>
#include <numeric>

namespace gr::epicast
{

namespace
{

/// Short enough to stay in the cache. Blocks start on even symbols, where every channel's
/// carrier has made whole cycles, so their outputs join without a correction of phase.
std::size_t block_symbols(std::size_t samples_per_symbol)
{
    // From 8192 points on, a power of two collides in the cache and is the slower size.
    return 64 * samples_per_symbol < 8192 ? 64 : 60;
}

std::vector<std::size_t> block_starts(const Layout& layout, std::size_t length)
{
    const std::size_t last = layout.slot_symbols() - length;
    std::vector<std::size_t> starts;
    for (std::size_t at = 0; at < last; at += length - Layout::filter_symbols) {
        starts.push_back(at);
    }
    starts.push_back(last);
    return starts;
}

/// The matched filter over the prefilter, from minus to plus the symbol rate.
std::vector<float> equalised_response(const Layout& layout,
                                      std::size_t symbols,
                                      double gain,
                                      const std::vector<float>& prefilter)
{
    std::vector<float> response = pulse_response(layout, symbols, gain);
    const double middle = (prefilter.size() - 1) / 2.0;

    for (std::size_t bin = 0; bin < symbols; ++bin) {
        const double frequency =
            static_cast<double>(bin) / (symbols * layout.samples_per_symbol());
        double droop = 0;
        for (std::size_t i = 0; i < prefilter.size(); ++i) {
            droop += prefilter[i] * std::cos(two_pi * frequency * (i - middle));
        }
        response[symbols - bin] = response[symbols + bin] /= droop;
    }
    return response;
}

EPICAST_VECTORIZED std::size_t count_in_range(const float* values, std::size_t count)
{
    // A little under full scale, which a converter's largest code falls short of.
    constexpr float clip_level = 0.98F;
    // Several vectors of sums, so that no addition waits for the last.
    std::array<unsigned, 32> good{};
    std::size_t i = 0;
    for (; i + good.size() <= count; i += good.size()) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < good.size(); ++k) {
            good[k] += std::abs(values[i + k]) < clip_level ? 1 : 0;
        }
    }
    return std::accumulate(good.begin(), good.end(), 0U) +
           std::count_if(values + i, values + count,
                         [](float value) { return std::abs(value) < clip_level; });
}

} // namespace

bool is_overloaded(const gr_complex* samples, std::size_t count)
{
    return count_in_range(components(samples), 2 * count) != 2 * count;
}

Channelizer::Channelizer(const Layout& layout,
                         std::size_t decimation,
                         const std::vector<float>& prefilter)
    : d_layout(layout), d_samples_per_symbol(layout.samples_per_symbol() / decimation),
      d_block_starts(block_starts(layout, block_symbols(d_samples_per_symbol))),
      d_forward(block_symbols(d_samples_per_symbol) * d_samples_per_symbol,
                Fft::Direction::forward),
      d_inverse(2 * block_symbols(d_samples_per_symbol), Fft::Direction::inverse),
      d_response(equalised_response(
          layout, d_inverse.size() / 2, 1.0 / d_forward.size(), prefilter))
{
}

Samples Channelizer::filter_baseband(const gr_complex* prefiltered)
{
    Samples out(d_layout.narrow_samples());
    for (std::size_t block = 0; block < d_block_starts.size(); ++block) {
        filter(transform(prefiltered, block), block, 0, out);
    }
    return out;
}

void Channelizer::load(const gr_complex* wideband)
{
    d_overloaded = is_overloaded(wideband, d_layout.slot_samples());
    d_spectra.clear();
    for (std::size_t block = 0; block < d_block_starts.size(); ++block) {
        const gr_complex* spectrum = transform(wideband, block);
        d_spectra.insert(d_spectra.end(), spectrum, spectrum + d_forward.size());
    }
}

NarrowbandSlot Channelizer::extract(Channel channel)
{
    NarrowbandSlot slot{Samples(d_layout.narrow_samples()), d_overloaded};
    const std::int64_t centre = d_layout.channel_bin(channel, d_inverse.size() / 2);
    for (std::size_t block = 0; block < d_block_starts.size(); ++block) {
        filter(&d_spectra.at(block * d_forward.size()), block, centre, slot.samples);
    }
    return slot;
}

const gr_complex* Channelizer::transform(const gr_complex* slot, std::size_t block)
{
    return d_forward.run(slot + d_block_starts[block] * d_samples_per_symbol);
}

void Channelizer::filter(const gr_complex* spectrum,
                         std::size_t block,
                         std::int64_t centre,
                         Samples& out)
{
    // Each half of a channel lies on one side of DC, so its bins are adjacent.
    const auto at = [&](std::int64_t bin) {
        return spectrum + (bin < 0 ? bin + d_forward.size() : bin);
    };
    const auto bins = static_cast<std::int64_t>(d_inverse.size() / 2);
    volk_32fc_32f_multiply_32fc(d_inverse.input(), at(centre), &d_response[bins], bins);
    volk_32fc_32f_multiply_32fc(d_inverse.input() + bins, at(centre - bins),
                                d_response.data(), bins);

    const gr_complex* filtered = d_inverse.run();
    const std::size_t overlap = block == 0 ? 0 : Layout::filter_symbols;
    std::copy(filtered + overlap, filtered + d_inverse.size(),
              &out[2 * d_block_starts[block] + overlap]);
}

} // namespace gr::epicast
