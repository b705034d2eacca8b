// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/synchronizer.h"

#include "phy/filters.h"
#include "phy/simd.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

constexpr std::size_t search_bins = 2 * BurstFormat::preamble_symbols;
/// Narrow samples searched beyond the guard, at each end.
constexpr std::size_t search_slack = 2;
/// Data can mimic a weak preamble, so the pilots choose among peaks this near the best.
constexpr float rival_share = 0.6F;
constexpr std::size_t most_rivals = 4;

/// Where the parabola through three equally spaced values peaks, from -1 to 1.
double vertex(double before, double middle, double after)
{
    const double curvature = before - 2 * middle + after;
    return curvature < 0 ? std::clamp((before - after) / (2 * curvature), -1.0, 1.0) : 0;
}

EPICAST_VECTORIZED void add_scaled(const float* __restrict in,
                                   float scale,
                                   float* __restrict out,
                                   std::size_t count)
{
    for (std::size_t i = 0; i < count; ++i) {
        out[i] += scale * in[i];
    }
}

/// Every second sample, from a position between samples.
Samples resample(const Samples& narrow, double position, std::size_t count)
{
    const double whole = std::ceil(position);
    const DelayTaps& taps = delay_taps(whole - position);
    const std::size_t last_tap = taps.size() - 1;
    const std::size_t first = static_cast<std::size_t>(whole) + delay_centre - last_tap;

    // Even and odd samples apart, so that each tap is one pass over adjacent values.
    const std::size_t length = count + last_tap / 2;
    Samples phases(2 * length);
    for (std::size_t i = 0; i < length; ++i) {
        phases[i] = narrow[first + 2 * i];
        phases[length + i] = narrow[first + 2 * i + 1];
    }
    Samples out(count);
    for (std::size_t i = 0; i <= last_tap; ++i) {
        add_scaled(components(&phases[i % 2 * length + i / 2]), taps[last_tap - i],
                   components(out.data()), 2 * count);
    }
    return out;
}

} // namespace

Synchronizer::Synchronizer(const Layout& layout)
    : d_format(layout.payload_bytes()),
      d_first_position(Layout::filter_symbols - search_slack),
      d_last_position(2 * (layout.slot_symbols() - layout.frame_symbols()) -
                      d_first_position),
      d_frequency_bins(std::clamp<double>(
          std::ceil(layout.settings().max_cfo_hz / layout.symbol_rate() * search_bins),
          0,
          search_bins / 2.0 - 1)),
      d_transform(search_bins, Fft::Direction::forward)
{
}

Lock Synchronizer::acquire(const Samples& narrow)
{
    Lock best{static_cast<double>(d_first_position)};
    for (const Peak& peak : find_preambles(narrow)) {
        const Lock lock = refine(narrow, peak);
        if (std::norm(lock.gain) > std::norm(best.gain)) {
            best = lock;
        }
    }
    return best;
}

/// Correlates with the preamble at every delay and, by an FFT, at every frequency.
std::vector<Synchronizer::Peak> Synchronizer::find_preambles(const Samples& narrow)
{
    const Sample* preamble = d_format.known().data();
    std::vector<Peak> peaks;
    peaks.reserve(d_last_position - d_first_position + 1);
    for (std::size_t at = d_first_position; at <= d_last_position; ++at) {
        Sample* products = d_transform.input();
        for (std::size_t i = 0; i < BurstFormat::preamble_symbols; ++i) {
            products[i] = times(narrow[at + 2 * i], std::conj(preamble[i]));
        }
        d_transform.run();
        Peak peak{0, at, 0};
        for (std::int64_t bin = -d_frequency_bins; bin <= d_frequency_bins; ++bin) {
            if (const float power = std::norm(d_transform.output_at(bin));
                power > peak.power) {
                peak = {power, at, static_cast<double>(bin) / search_bins};
            }
        }
        peaks.push_back(peak);
    }

    std::vector<Peak> rivals;
    while (rivals.size() < most_rivals) {
        const auto top = std::max_element(
            peaks.begin(), peaks.end(),
            [](const Peak& a, const Peak& b) { return a.power < b.power; });
        if (top->power <= (rivals.empty() ? 0 : rival_share * rivals.front().power)) {
            break;
        }
        rivals.push_back(*top);
        std::fill(top == peaks.begin() ? top : top - 1,
                  top + 1 == peaks.end() ? top + 1 : top + 2, Peak{});
    }
    return rivals;
}

/// The known symbols as received, with their modulation taken off.
Samples Synchronizer::known_products(const Samples& narrow, std::size_t position) const
{
    Samples products = d_format.known();
    for (std::size_t i = 0; i < products.size(); ++i) {
        products[i] =
            times(narrow[position + 2 * d_format.known_at()[i]], std::conj(products[i]));
    }
    return products;
}

Sample Synchronizer::correlate(const Samples& products, double frequency) const
{
    Sample sum;
    for (std::size_t i = 0; i < products.size(); ++i) {
        sum += times(products[i], phasor(-frequency * d_format.known_at()[i]));
    }
    return sum / static_cast<float>(products.size());
}

/// The peak of the known symbols' periodogram, within a search bin of `coarse`.
double Synchronizer::fine_frequency(const Samples& products, double coarse) const
{
    const double step = 0.25 / d_format.symbols();
    const auto reach = static_cast<std::size_t>(1 / (search_bins * step));
    const double lowest = coarse - reach * step;

    Samples terms(products.size());
    Samples turns(products.size());
    for (std::size_t i = 0; i < products.size(); ++i) {
        terms[i] = times(products[i], phasor(-lowest * d_format.known_at()[i]));
        turns[i] = phasor(-step * d_format.known_at()[i]);
    }
    std::vector<float> powers(2 * reach + 1);
    for (float& power : powers) {
        Sample sum;
        for (std::size_t i = 0; i < terms.size(); ++i) {
            sum += terms[i];
            terms[i] = times(terms[i], turns[i]);
        }
        power = std::norm(sum);
    }
    const auto top = std::max_element(powers.begin() + 1, powers.end() - 1);
    return lowest + step * (top - powers.begin() + vertex(top[-1], top[0], top[1]));
}

Lock Synchronizer::refine(const Samples& narrow, const Peak& peak) const
{
    const Samples products = known_products(narrow, peak.position);
    const double frequency = fine_frequency(products, peak.frequency);
    const Sample on_time = correlate(products, frequency);
    const Sample early = correlate(known_products(narrow, peak.position - 1), frequency);
    const Sample late = correlate(known_products(narrow, peak.position + 1), frequency);
    const double shift = vertex(std::abs(early), std::abs(on_time), std::abs(late));
    return {peak.position + shift, frequency,
            times(on_time, phasor(frequency * shift / 2))};
}

Samples Synchronizer::symbols(const Samples& narrow, const Lock& lock) const
{
    Samples out = resample(narrow, lock.position, d_format.symbols());
    const Sample turn = phasor(-lock.frequency);
    Sample correction = 1.0F / lock.gain;
    for (Sample& symbol : out) {
        symbol = times(symbol, correction);
        correction = times(correction, turn);
    }
    return out;
}

Lock retune(Lock lock, const Samples& received, const Samples& sent)
{
    // A straight line through the phase errors, about the middle of the frame.
    const auto count = static_cast<double>(sent.size());
    const double middle = (count - 1) / 2;
    std::complex<double> sum;
    std::complex<double> moment;
    for (std::size_t i = 0; i < sent.size(); ++i) {
        const std::complex<double> product = times(received[i], std::conj(sent[i]));
        sum += product;
        moment += (i - middle) * product;
    }
    const double slope = (moment / sum).imag() * 12 / (count * count - 1) / two_pi;
    lock.frequency += slope;
    lock.gain *= Sample(sum / count) * phasor(-slope * middle);
    return lock;
}

} // namespace gr::epicast
