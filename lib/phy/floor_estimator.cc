// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/floor_estimator.h"

#include "phy/detector.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// A slot is loud if it is this far over what noise reaches this rarely.
constexpr double loud_margin_db = 0.5;
constexpr double loud_probability = 1e-9;
/// A receiver's own noise is flatter than this across its band.
constexpr double ripple_db = 3;

double median(std::vector<double> values)
{
    const auto middle = values.begin() + values.size() / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

} // namespace

FloorEstimator::FloorEstimator(const Layout& layout)
    : d_layout(layout), d_channelizer(layout), d_powers(layout.channels())
{
}

void FloorEstimator::add(const gr_complex* wide)
{
    ++d_slots;
    d_channelizer.load(wide);
    for (Channel channel = 0; channel < d_layout.channels(); ++channel) {
        const NarrowbandSlot slot = d_channelizer.extract(channel);
        if (slot.overloaded) {
            ++d_overloaded;
            return;
        }
        if (const double power = channel_power(d_layout, slot.samples); power > 0) {
            d_powers[channel].push_back(power);
        }
    }
}

FloorEstimate FloorEstimator::estimate() const
{
    const double loud =
        noise_quantile(d_layout, loud_probability) * from_db(loud_margin_db);
    const double lowest = noise_quantile(d_layout, 1 - loud_probability);

    FloorEstimate result{{}, {}, d_slots, d_overloaded};
    std::vector<bool> unsteady;
    for (const std::vector<double>& powers : d_powers) {
        if (powers.empty()) {
            throw device_error("cannot measure the noise floor: every slot received was "
                               "clipped or empty; check the receive gain and the cables");
        }
        // Slots too loud to be the same noise as the quietest would raise the floor.
        const double limit = *std::min_element(powers.begin(), powers.end()) / lowest;
        std::vector<double> calm;
        std::copy_if(powers.begin(), powers.end(), std::back_inserter(calm),
                     [&](double power) { return power < limit * loud; });
        const double floor = median(calm);
        result.floor_db.push_back(to_db(floor));
        unsteady.push_back(*std::max_element(powers.begin(), powers.end()) >
                           floor * loud);
    }
    const double quietest =
        *std::min_element(result.floor_db.begin(), result.floor_db.end());
    for (Channel channel = 0; channel < d_layout.channels(); ++channel) {
        if (unsteady[channel] || result.floor_db[channel] > quietest + ripple_db) {
            result.busy_channels.push_back(channel);
        }
    }
    return result;
}

} // namespace gr::epicast
