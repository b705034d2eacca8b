// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/preamble_correlator.h"

#include "phy/synchronizer.h"

#include <array>

namespace gr::epicast
{

namespace
{

using Lanes = float __attribute__((vector_size(32)));
constexpr std::size_t delays_at_once = 8;
constexpr std::size_t symbol_pairs = BurstFormat::preamble_symbols / 2;

EPICAST_VECTORIZED void score_delays(const float* real,
                                     const float* imag,
                                     const Samples& preamble,
                                     const Samples& twiddles,
                                     float* scores,
                                     std::size_t count)
{
    for (std::size_t first = 0; first < count; first += delays_at_once) {
        std::array<Lanes, 2 * symbol_pairs> re, im;
        Lanes energy{};
        for (std::size_t k = 0; k < re.size(); ++k) {
            Lanes x, y;
            std::memcpy(&x, real + first + 2 * k, sizeof x);
            std::memcpy(&y, imag + first + 2 * k, sizeof y);
            re[k] = x * preamble[k].real() + y * preamble[k].imag();
            im[k] = y * preamble[k].real() - x * preamble[k].imag();
            energy += x * x + y * y;
        }
        std::array<Lanes, symbol_pairs> even_re, even_im, odd_re, odd_im;
        Lanes centre_re{}, centre_im{};
        for (std::size_t k = 0; k < symbol_pairs; ++k) {
            const std::size_t after = symbol_pairs + k, before = symbol_pairs - 1 - k;
            centre_re += even_re[k] = re[after] + re[before];
            centre_im += even_im[k] = im[after] + im[before];
            odd_re[k] = re[after] - re[before];
            odd_im[k] = im[after] - im[before];
        }
        Lanes best = centre_re * centre_re + centre_im * centre_im;
        for (std::size_t row = 0; row < twiddles.size(); row += symbol_pairs) {
            Lanes cos_re{}, cos_im{}, sin_re{}, sin_im{};
            for (std::size_t k = 0; k < symbol_pairs; ++k) {
                const gr_complex twiddle = twiddles[row + k];
                cos_re += even_re[k] * twiddle.real();
                cos_im += even_im[k] * twiddle.real();
                sin_re += odd_re[k] * twiddle.imag();
                sin_im += odd_im[k] * twiddle.imag();
            }
            // The greater of |C + jS|² and |C - jS|².
            const Lanes cross = cos_re * sin_im - cos_im * sin_re;
            const Lanes power = cos_re * cos_re + cos_im * cos_im + sin_re * sin_re +
                                sin_im * sin_im + 2 * (cross < 0 ? -cross : cross);
            best = power > best ? power : best;
        }
        // Zeros, and samples that are not finite, score 0.
        const Lanes share = best / (energy * static_cast<float>(re.size()));
        const Lanes score = share <= 2 ? share : Lanes{};
        std::memcpy(scores + first, &score, sizeof score);
    }
}

} // namespace

PreambleCorrelator::PreambleCorrelator(const Layout& layout)
    : d_preamble(BurstFormat(layout.frame_format()).known())
{
    for (std::size_t step = 1; step <= search_steps(layout); ++step) {
        for (std::size_t k = 0; k < symbol_pairs; ++k) {
            d_twiddles.push_back(phasor(step * search_step * (k + 0.5)));
        }
    }
}

void PreambleCorrelator::score(const gr_complex* narrow,
                               std::size_t count,
                               std::vector<float>& scores)
{
    const std::size_t samples = count + span - 1;
    d_real.assign(samples + delays_at_once, 0);
    d_imag.assign(samples + delays_at_once, 0);
    for (std::size_t i = 0; i < samples; ++i) {
        d_real[i] = narrow[i].real();
        d_imag[i] = narrow[i].imag();
    }
    const std::size_t first = scores.size();
    scores.resize(first + count + delays_at_once);
    score_delays(d_real.data(), d_imag.data(), d_preamble, d_twiddles, &scores[first],
                 count);
    scores.resize(first + count);
}

} // namespace gr::epicast
