// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/analog_filter.h"

#include <gnuradio/fft/window.h>
#include <volk/volk.h>

#include <algorithm>
#include <cmath>

namespace gr::epicast
{

void AnalogFilter::set_passband(double low, double high)
{
    constexpr int reach = 16;
    d_taps.clear();
    low = std::clamp(low, -0.5, 0.5);
    high = std::clamp(high, -0.5, 0.5);
    if (high - low == 1)
        return;
    // A windowed sinc, shifted to the middle of the passband.
    const auto window = fft::window::hamming(2 * reach + 1);
    for (int k = reach; k >= -reach; --k) {
        const double sinc =
            k == 0 ? high - low : std::sin(M_PI * (high - low) * k) / (M_PI * k);
        d_taps.emplace_back(sinc * window[k + reach] *
                            std::polar(1.0, M_PI * (high + low) * k));
    }
    d_history.resize(d_taps.size() - 1);
}

void AnalogFilter::apply(std::vector<gr_complex>& samples)
{
    if (d_taps.empty())
        return;
    d_history.insert(d_history.end(), samples.begin(), samples.end());
    for (std::size_t i = 0; i < samples.size(); ++i)
        volk_32fc_x2_dot_prod_32fc(&samples[i], &d_history[i], d_taps.data(),
                                   d_taps.size());
    d_history.erase(d_history.begin(),
                    d_history.begin() + static_cast<std::ptrdiff_t>(samples.size()));
}

} // namespace gr::epicast
