// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/noise_floor.h"

#include "phy/samples.h"

#include <gnuradio/epicast/errors.h>

#include <string>

namespace gr::epicast
{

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
        floor.power.push_back(from_db(given[channel % given.size()]));
    }
    return floor;
}

} // namespace gr::epicast
