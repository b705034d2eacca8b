// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/resampler.h"

#include <gnuradio/epicast/errors.h>
#include <gnuradio/filter/firdes.h>
#include <gnuradio/filter/pfb_arb_resampler.h>

#include <string>

namespace gr::epicast
{

namespace
{

constexpr double max_rate_ratio = 256;
constexpr unsigned resampler_phases = 32;
constexpr double stop_band_db = 80;

} // namespace

Resampler::Resampler(double from_hz, double to_hz) : d_ratio(to_hz / from_hz)
{
    if (!(d_ratio >= 1 / max_rate_ratio && d_ratio <= max_rate_ratio)) {
        throw input_error("its sample rate, " + std::to_string(std::llround(from_hz)) +
                          " Hz, is more than 256 times from the band's " +
                          std::to_string(std::llround(to_hz)) + " Hz");
    }
    if (std::abs(d_ratio - 1) < 1e-9) {
        return;
    }
    // When decimating, what folds over stays out of the flat part.
    const double band = std::min(1.0, d_ratio);
    const auto taps = filter::firdes::low_pass_2(resampler_phases, resampler_phases,
                                                 0.5 * band, 0.1 * band, stop_band_db,
                                                 fft::window::WIN_BLACKMAN_HARRIS);
    d_kernel = std::make_unique<filter::kernel::pfb_arb_resampler_ccf>(d_ratio, taps,
                                                                       resampler_phases);
    d_pending.resize(d_kernel->taps_per_filter() - 1 -
                     taps.size() / 2 / resampler_phases);
}

Resampler::~Resampler() = default;

void Resampler::push(const Samples& in, Samples& out)
{
    if (!d_kernel) {
        out.insert(out.end(), in.begin(), in.end());
        return;
    }
    d_pending.insert(d_pending.end(), in.begin(), in.end());
    d_samples_in += in.size();
    filter(out);
}

void Resampler::finish(Samples& out)
{
    if (!d_kernel) {
        return;
    }
    const auto wanted = static_cast<std::uint64_t>(std::llround(d_samples_in * d_ratio));
    const std::size_t size = out.size() + wanted - std::min(wanted, d_samples_out);
    d_pending.resize(d_pending.size() + 2 * d_kernel->taps_per_filter());
    filter(out);
    out.resize(size);
}

void Resampler::filter(Samples& out)
{
    if (d_pending.size() <= d_kernel->taps_per_filter()) {
        return;
    }
    // The kernel may step past the last input that it is given, by less than its length.
    const std::size_t ready = d_pending.size() - d_kernel->taps_per_filter();
    Samples fresh(static_cast<std::size_t>((ready + 2) * d_ratio * 1.001) + 2);
    int used = 0;
    const int made =
        d_kernel->filter(fresh.data(), d_pending.data(), static_cast<int>(ready), used);
    out.insert(out.end(), fresh.begin(), fresh.begin() + made);
    d_samples_out += made;
    d_pending.erase(d_pending.begin(), d_pending.begin() + used);
}

} // namespace gr::epicast
