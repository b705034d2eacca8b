// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/synchronizer.h"

#include "phy/filters.h"
#include "phy/samples.h"

#include <volk/volk.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

constexpr std::size_t search_bins = 2 * BurstFormat::preamble_symbols;
/// Narrow samples searched beyond the guard, at each end.
constexpr std::size_t search_slack = 2;
/// Data can mimic a weak preamble, so the pilots choose among peaks this near the best.
constexpr float candidate_threshold = 0.6F;
constexpr std::size_t max_candidates = 4;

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

/// In symbols, after Mueller and Muller: a late sample holds some of the next symbol, and
/// less of the one before. At most a quarter, which keeps the burst inside its slot.
double timing_error(const Samples& received, const Samples& sent, gr_complex gain)
{
    constexpr double beta = Layout::rolloff;
    const double pulse_slope = std::cos(M_PI * beta) / (1 - 4 * beta * beta);
    const std::size_t pairs = sent.size() - 1;
    const gr_complex sum = correlate(received.data(), &sent[1], pairs) -
                           correlate(&received[1], sent.data(), pairs);
    const double estimate = (sum / gain).real() / (2 * pulse_slope * sent.size());
    return std::isfinite(estimate) ? std::clamp(estimate, -0.25, 0.25) : 0;
}

} // namespace

std::size_t search_steps(const Layout& layout)
{
    const double steps =
        layout.settings().max_cfo_hz / layout.symbol_rate() / search_step;
    return std::clamp<double>(std::ceil(steps), 0, search_bins / 2.0 - 1);
}

Synchronizer::Synchronizer(const Layout& layout)
    : d_format(layout.frame_format()),
      d_first_position(Layout::filter_symbols - search_slack),
      d_last_position(2 * (layout.slot_symbols() - layout.frame_symbols()) -
                      d_first_position),
      d_frequency_bins(search_steps(layout)),
      d_transform(search_bins, Fft::Direction::forward),
      d_powers(2 * d_frequency_bins + 1), d_fine_step(0.25 / d_format.symbols()),
      d_step_derotator(derotator(d_fine_step))
{
    for (std::size_t i = 0; i < BurstFormat::preamble_symbols; ++i) {
        d_template.push_back(
            std::conj(d_format.known()[i]) *
            phasor(static_cast<double>(i) * d_frequency_bins / search_bins));
    }
}

SyncEstimate Synchronizer::acquire(const Samples& narrow)
{
    SyncEstimate best{static_cast<double>(d_first_position)};
    for (const Peak& peak : find_preambles(narrow)) {
        const SyncEstimate sync = refine(narrow, peak);
        if (std::norm(sync.gain) > std::norm(best.gain)) {
            best = sync;
        }
    }
    return best;
}

SyncEstimate Synchronizer::acquire_at(const Samples& narrow, std::size_t position)
{
    return refine(narrow, peak_at(narrow, position));
}

double Synchronizer::known_symbol_match(const Samples& narrow,
                                        const SyncEstimate& sync) const
{
    const Samples known = known_products(narrow, std::lround(sync.position));
    return std::norm(sync.gain) * known.size() /
           correlate(known.data(), known.data(), known.size()).real();
}

Synchronizer::Peak Synchronizer::peak_at(const Samples& narrow, std::size_t position)
{
    const auto& powers = scan(narrow, position);
    const double bin = std::max_element(powers.begin(), powers.end()) - powers.begin();
    return {position, (bin - d_frequency_bins) / search_bins};
}

/// Correlates with the preamble at every frequency at once, and returns the powers.
const std::vector<float>& Synchronizer::scan(const Samples& narrow, std::size_t position)
{
    const gr_complex* received = &narrow[position];
    gr_complex* products = d_transform.input();
    for (std::size_t i = 0; i < d_template.size(); ++i) {
        products[i] = multiply(received[2 * i], d_template[i]);
    }
    volk_32fc_magnitude_squared_32f(d_powers.data(), d_transform.run(), d_powers.size());
    return d_powers;
}

std::vector<Synchronizer::Peak> Synchronizer::find_preambles(const Samples& narrow)
{
    std::vector<float> best(d_last_position - d_first_position + 1);
    for (std::size_t i = 0; i < best.size(); ++i) {
        for (const float power : scan(narrow, d_first_position + i)) {
            best[i] = std::max(best[i], power);
        }
    }

    const float min = candidate_threshold * *std::max_element(best.begin(), best.end());
    std::vector<Peak> candidates;
    while (candidates.size() < max_candidates) {
        const auto top = std::max_element(best.begin(), best.end());
        if (*top <= min) {
            break;
        }
        candidates.push_back(peak_at(narrow, d_first_position + (top - best.begin())));
        std::fill(top == best.begin() ? top : top - 1,
                  top + 1 == best.end() ? top + 1 : top + 2, 0);
    }
    return candidates;
}

/// The known symbols as received, with their modulation taken off.
Samples Synchronizer::known_products(const Samples& narrow, std::size_t position) const
{
    Samples products = d_format.known();
    for (std::size_t i = 0; i < products.size(); ++i) {
        products[i] = multiply(narrow[position + 2 * d_format.known_at()[i]],
                               std::conj(products[i]));
    }
    return products;
}

/// Takes a carrier offset off the known symbols, when correlated with them.
Samples Synchronizer::derotator(double frequency) const
{
    Samples phasors(d_format.known().size());
    for (std::size_t i = 0; i < phasors.size(); ++i) {
        phasors[i] = phasor(frequency * d_format.known_at()[i]);
    }
    return phasors;
}

/// The peak of the known symbols' periodogram, within a search bin of `coarse`.
double Synchronizer::fine_frequency(const Samples& products, double coarse) const
{
    const auto reach = static_cast<std::size_t>(1 / (search_bins * d_fine_step));
    const double lowest = coarse - reach * d_fine_step;

    Samples carrier = derotator(lowest);
    std::vector<float> powers(2 * reach + 1);
    for (float& power : powers) {
        power = std::norm(correlate(products.data(), carrier.data(), carrier.size()));
        volk_32fc_x2_multiply_32fc_u(carrier.data(), carrier.data(),
                                     d_step_derotator.data(), carrier.size());
    }
    const auto top = std::max_element(powers.begin() + 1, powers.end() - 1);
    return lowest +
           d_fine_step * (top - powers.begin() + vertex(top[-1], top[0], top[1]));
}

SyncEstimate Synchronizer::refine(const Samples& narrow, const Peak& peak) const
{
    const Samples products = known_products(narrow, peak.position);
    const double frequency = fine_frequency(products, peak.frequency);
    const Samples carrier = derotator(frequency);
    const auto gain_of = [&](const Samples& known) {
        return correlate(known.data(), carrier.data(), carrier.size()) /
               static_cast<float>(carrier.size());
    };
    const gr_complex on_time = gain_of(products);
    const gr_complex early = gain_of(known_products(narrow, peak.position - 1));
    const gr_complex late = gain_of(known_products(narrow, peak.position + 1));
    const double shift = vertex(std::abs(early), std::abs(on_time), std::abs(late));
    return {peak.position + shift, frequency,
            multiply(on_time, phasor(frequency * shift / 2))};
}

Samples Synchronizer::symbols(const Samples& narrow, const SyncEstimate& sync) const
{
    Samples out = resample(narrow, sync.position, d_format.symbols());
    const gr_complex rotation = phasor(-sync.frequency);
    gr_complex correction = 1.0F / sync.gain;
    for (gr_complex& symbol : out) {
        symbol = multiply(symbol, correction);
        correction = multiply(correction, rotation);
    }
    return out;
}

SyncEstimate refine_sync(SyncEstimate sync, const Samples& received, const Samples& sent)
{
    // A straight line through the phase errors, about the middle of the frame.
    const auto count = static_cast<double>(sent.size());
    const double middle = (count - 1) / 2;
    std::complex<double> sum;
    std::complex<double> moment;
    for (std::size_t i = 0; i < sent.size(); ++i) {
        const std::complex<double> product = multiply(received[i], std::conj(sent[i]));
        sum += product;
        moment += (i - middle) * product;
    }
    const double slope = (moment / sum).imag() * 12 / (count * count - 1) / two_pi;
    sync.position -= 2 * timing_error(received, sent, gr_complex(sum / count));
    sync.frequency += slope;
    sync.gain *= gr_complex(sum / count) * phasor(-slope * middle);
    return sync;
}

} // namespace gr::epicast
