// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/detector.h"
#include "phy/samples.h"

#include <gnuradio/epicast/errors.h>

#include <boost/math/special_functions/gamma.hpp>
#include <string>

namespace gr::epicast
{

std::size_t detector_samples(const Layout& layout)
{
    return layout.slot_symbols() - Layout::filter_symbols;
}

double channel_power(const Layout& layout, const Samples& narrow)
{
    if (narrow.size() != layout.narrow_samples()) {
        return INFINITY;
    }
    // Noise is independent from one symbol to the next after the matched filter, so with
    // one sample a symbol the sum has exactly a gamma distribution.
    const std::size_t edge = Layout::filter_symbols;
    double energy = 0;
    for (std::size_t i = edge; i < narrow.size() - edge; i += 2) {
        energy += std::norm(narrow[i]);
    }
    return std::isfinite(energy) && all_finite(narrow) ? energy / detector_samples(layout)
                                                       : INFINITY;
}

double noise_quantile(const Layout& layout, double probability)
{
    const auto count = static_cast<double>(detector_samples(layout));
    return boost::math::gamma_q_inv(count, probability) / count;
}

Detector::Detector(const Layout& layout, const NoiseFloor& floor)
    : d_layout(layout), d_thresholds(floor.power)
{
    const double rate = layout.settings().false_alarm_rate;
    if (!(rate > 0 && rate < 1)) {
        throw input_error("radio.false_alarm_rate must be between 0 and 1");
    }
    const double factor = noise_quantile(layout, rate) * from_db(floor.margin_db);
    for (double& threshold : d_thresholds) {
        threshold *= factor;
    }
}

Detection Detector::detect(const NarrowbandSlot& slot, Channel channel) const
{
    const double power = channel_power(d_layout, slot.samples);
    return {power < threshold(channel) && !slot.overloaded, power};
}

double Detector::threshold(Channel channel) const
{
    d_layout.check_channel(channel);
    return d_thresholds.at(channel);
}

NoiseFloor noise_floor(const RadioSettings& settings, std::optional<double> simulated)
{
    constexpr double margin_over_given_db = 1;
    const std::vector<double>& given = settings.noise_floor_db;
    if (given.empty()) {
        if (!simulated) {
            throw input_error("the noise floor is not known: measure it with `epicast "
                              "calibrate`, or set radio.noise_floor_db");
        }
        return {std::vector<double>(settings.channels, *simulated),
                settings.noise_margin_db.value_or(0)};
    }
    if (given.size() != 1 && given.size() != settings.channels) {
        throw input_error("radio.noise_floor_db lists " + std::to_string(given.size()) +
                          " values: give one, or one for each of the " +
                          std::to_string(settings.channels) + " channels");
    }
    NoiseFloor floor{{}, settings.noise_margin_db.value_or(margin_over_given_db)};
    for (Channel channel = 0; channel < settings.channels; ++channel) {
        floor.power.push_back(from_db(given[settings.to_band(channel) % given.size()]));
    }
    return floor;
}

} // namespace gr::epicast
