// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/burst_sensor.h"

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <array>

namespace gr::epicast
{

BurstSensor::BurstSensor(const Layout& layout, const NoiseFloor& floor)
    : d_layout(layout), d_floor(floor), d_channelizer(layout)
{
    constexpr std::array<std::size_t, 4> lengths{2, 8, 32, 128};
    const double chance =
        layout.settings().false_alarm_rate / (lengths.size() * detector_samples(layout));
    for (const std::size_t symbols : lengths) {
        d_windows.push_back(
            {symbols, boost::math::gamma_q_inv(static_cast<double>(symbols), chance) *
                          from_db(floor.margin_db)});
    }
}

std::vector<Onset> BurstSensor::sense(const gr_complex* slot)
{
    constexpr std::size_t half_filter = Layout::filter_symbols / 2;
    d_channelizer.load(slot);
    std::vector<Onset> onsets;
    for (Channel channel = 0; channel < d_layout.channels(); ++channel) {
        const Samples narrow = d_channelizer.extract(channel).samples;
        std::vector<double> energy{0}; // of the first so many symbols
        for (std::size_t k = 1; k <= detector_samples(d_layout); ++k) {
            energy.push_back(energy.back() +
                             std::norm(narrow[2 * (half_filter + k - 1)]) /
                                 d_floor.power[channel]);
            const auto is_loud = [&](const Window& window) {
                return energy[k] - energy[k - std::min(k, window.symbols)] >
                       window.max_energy;
            };
            if (std::any_of(d_windows.begin(), d_windows.end(), is_loud)) {
                onsets.push_back(
                    {channel, (2 * half_filter + k - 1) * d_layout.samples_per_symbol()});
                break;
            }
        }
    }
    return onsets;
}

} // namespace gr::epicast
