// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/channel_selector.h"

#include <gnuradio/fft/window.h>
#include <volk/volk.h>

#include <algorithm>
#include <array>

namespace gr::epicast
{

namespace
{

constexpr std::size_t min_decimated_samples_per_symbol = 4;
/// The low-pass filter is a Kaiser window this many output samples long. What folds onto
/// the channel is then about 90 dB down.
constexpr std::size_t taps_per_phase = 5;
constexpr double low_pass_beta = 12;
/// Room for the filter at the end of a chunk, and one period of any channel's carrier.
constexpr std::size_t overlap_symbols = 2;

using Float8 = float __attribute__((vector_size(32)));

constexpr std::size_t outputs_at_once = 4;

std::size_t decimation_of(const Layout& layout)
{

    std::size_t kept = min_decimated_samples_per_symbol;
    while (layout.samples_per_symbol() % kept != 0) {
        ++kept;
    }
    return layout.samples_per_symbol() / kept;
}

/// Of odd length, so that it delays by whole samples.
std::vector<float> low_pass_taps(std::size_t decimation)
{
    if (decimation == 1) {
        return {1};
    }
    const auto window =
        fft::window::kaiser(((taps_per_phase * decimation + 1) | 1U), low_pass_beta);
    return {window.begin() + 1, window.end() - 1};
}

/// out[n] is the sum of taps[i] * in[n * decimation + i]. VOLK's dot product takes longer
/// to call than so few taps take to apply.
EPICAST_VECTORIZED void decimate(const gr_complex* in,
                                 std::size_t decimation,
                                 const std::vector<float>& taps,
                                 gr_complex* out,
                                 std::size_t count)
{
    for (std::size_t n = 0; n < count; n += outputs_at_once) {
        std::array<Float8, outputs_at_once> sums{};
        for (std::size_t i = 0; i < taps.size(); i += 8) {
            Float8 weights, samples;
            std::memcpy(&weights, &taps[i], sizeof weights);
            for (std::size_t k = 0; k < outputs_at_once; ++k) {
                std::memcpy(&samples, components(in + (n + k) * decimation) + i,
                            sizeof samples);
                sums[k] += weights * samples;
            }
        }
        // Adds up each vector's four complex lanes.
        const auto& [a, b, c, d] = sums;
        const Float8 ac = Float8{a[0], a[1], a[2], a[3], c[0], c[1], c[2], c[3]} +
                          Float8{a[4], a[5], a[6], a[7], c[4], c[5], c[6], c[7]};
        const Float8 bd = Float8{b[0], b[1], b[2], b[3], d[0], d[1], d[2], d[3]} +
                          Float8{b[4], b[5], b[6], b[7], d[4], d[5], d[6], d[7]};
        const Float8 all =
            Float8{ac[0], ac[1], bd[0], bd[1], ac[4], ac[5], bd[4], bd[5]} +
            Float8{ac[2], ac[3], bd[2], bd[3], ac[6], ac[7], bd[6], bd[7]};
        std::memcpy(components(out + n), &all, sizeof all);
    }
}

} // namespace

ChannelSelector::ChannelSelector(const Layout& layout)
    : d_layout(layout), d_decimation(decimation_of(layout)),
      d_low_pass(low_pass_taps(d_decimation)),
      d_phasors(overlap_symbols * layout.samples_per_symbol()),
      // Even, and small enough for the first-level cache.
      d_chunk_symbols(2 * std::max<std::size_t>(7, 512 / layout.samples_per_symbol())),
      d_oscillator((d_chunk_symbols + overlap_symbols) * layout.samples_per_symbol()),
      d_mixed(d_oscillator.size()), d_decimated(layout.slot_samples() / d_decimation),
      d_matched_filter(layout, d_decimation, d_low_pass)
{
    for (const float tap : d_low_pass) {
        d_taps.insert(d_taps.end(), 2, tap);
    }
    d_taps.resize((d_taps.size() + 7) / 8 * 8);
    for (std::size_t i = 0; i < d_phasors.size(); ++i) {
        d_phasors[i] = phasor(static_cast<double>(i) / d_phasors.size());
    }
}

void ChannelSelector::tune(Channel channel)
{
    const std::size_t period = d_phasors.size();
    const std::size_t step =
        (period - d_layout.channel_bin(channel, overlap_symbols)) % period;
    for (std::size_t i = 0, phase = 0; i < period; ++i) {
        d_oscillator[i] = d_phasors[phase];
        phase = phase + step < period ? phase + step : phase + step - period;
    }
    for (std::size_t i = period; i < d_oscillator.size(); i += period) {
        std::copy_n(d_oscillator.begin(), period, &d_oscillator[i]);
    }
}

NarrowbandSlot ChannelSelector::select(const gr_complex* wideband, Channel channel)
{
    // The outputs at each end, whose taps would leave the slot, stay zero.
    constexpr std::size_t first_output = taps_per_phase / 2 + 1;
    const std::size_t first_input = first_output * d_decimation - d_low_pass.size() / 2;
    const std::size_t wide = d_layout.samples_per_symbol(), kept = wide / d_decimation;
    const std::size_t end = d_layout.slot_symbols() - overlap_symbols;

    tune(channel);
    bool overloaded = false;
    for (std::size_t start = 0; start < end; start += d_chunk_symbols) {
        const std::size_t symbols = std::min(d_chunk_symbols, end - start);
        const gr_complex* chunk = wideband + start * wide;
        const std::size_t size = (symbols + overlap_symbols) * wide;
        volk_32fc_x2_multiply_32fc_u(d_mixed.data(), chunk, d_oscillator.data(), size);
        overloaded |= is_overloaded(chunk, size);
        decimate(&d_mixed[first_input], d_decimation, d_taps,
                 &d_decimated[start * kept + first_output], symbols * kept);
    }
    return {d_matched_filter.filter_baseband(d_decimated.data()), overloaded};
}

} // namespace gr::epicast
