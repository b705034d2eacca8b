// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/filters.h"

#include "phy/fft.h"

#include <gnuradio/fft/window.h>
#include <gnuradio/filter/firdes.h>
#include <volk/volk.h>

namespace gr::epicast
{
namespace
{

/// Gives up intersymbol interference (-37 dB) for leakage to a neighbour (-77 dB).
constexpr double pulse_window_beta = 3;

constexpr int delay_phases = 512;
constexpr double delay_window_beta = 5;

std::vector<DelayTaps> delay_table()
{
    constexpr int length = std::tuple_size_v<DelayTaps>;
    const auto window = fft::window::kaiser(length * delay_phases + 1, delay_window_beta);
    std::vector<DelayTaps> table(delay_phases + 1);
    for (int phase = 0; phase <= delay_phases; ++phase) {
        for (int tap = 0; tap < length; ++tap) {
            const int offset = (tap - delay_centre) * delay_phases - phase;
            const double angle = M_PI * offset / delay_phases;
            table[phase][tap] = (offset == 0 ? 1 : std::sin(angle) / angle) *
                                window[length * delay_phases / 2 + offset];
        }
    }
    return table;
}

} // namespace

std::vector<float> pulse_taps(const Layout& layout)
{
    const int count = Layout::filter_symbols * layout.samples_per_symbol() + 1;
    auto taps = filter::firdes::root_raised_cosine(1, layout.samples_per_symbol(), 1,
                                                   Layout::rolloff, count);
    const auto window = fft::window::kaiser(count, pulse_window_beta);
    for (int i = 0; i < count; ++i) {
        taps[i] *= window[i];
    }
    return taps;
}

std::vector<float> pulse_response(const Layout& layout, std::size_t symbols, double gain)
{
    const auto taps = pulse_taps(layout);
    const std::int64_t middle = taps.size() / 2;
    Fft transform(symbols * layout.samples_per_symbol(), Fft::Direction::forward);
    for (std::int64_t i = -middle; i <= middle; ++i) {
        transform.input_at(i) = taps[middle + i];
    }
    const gr_complex* spectrum = transform.run();

    std::vector<float> response(2 * symbols);
    double energy = 0;
    for (std::size_t bin = 0; bin < symbols; ++bin) {
        const float value = spectrum[bin].real();
        response[symbols + bin] = response[symbols - bin] = value;
        energy += (bin == 0 ? 1 : 2) * value * value;
    }
    const double scale = gain * std::sqrt(symbols / energy);
    for (float& value : response) {
        value *= scale;
    }
    return response;
}

gr_complex correlate(const gr_complex* a, const gr_complex* b, std::size_t count)
{
    // Always the unaligned kernel, so that rounding does not depend on an address.
    gr_complex sum;
    volk_32fc_x2_conjugate_dot_prod_32fc_u(&sum, a, b, count);
    return sum;
}

const DelayTaps& delay_taps(double fraction)
{
    static const std::vector<DelayTaps> table = delay_table();
    return table[std::lround(fraction * delay_phases)];
}

} // namespace gr::epicast
