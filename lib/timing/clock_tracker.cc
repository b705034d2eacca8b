// SPDX-License-Identifier: GPL-3.0-or-later
#include "timing/clock_tracker.h"

#include <algorithm>
#include <cmath>

namespace gr::epicast
{
namespace
{

/// An uncertainty is so many standard deviations.
constexpr double deviations = 4;
/// Of a frame's arrival: the estimator's error, and room for echoes.
constexpr double arrival_deviation_s = 0.3e-6;
/// Paths differ, and bursts begin on whole samples.
constexpr double slack_s = 2e-6;
/// Setting a radio from its host takes up to this long.
constexpr double setting_s = 0.1;
/// The rate's walk is that of the greatest wander, turning about this often.
constexpr double wander_time_s = 12;
/// After a larger step, the rate was learned from the wrong frames too.
constexpr double max_step_that_keeps_rate_s = 50e-6;

double variance_of(const TimeMeasurement& measurement)
{
    return std::pow(arrival_deviation_s, 2) +
           std::pow(measurement.uncertainty / deviations, 2);
}

} // namespace

ClockTracker::ClockTracker(const Limits& limits)
    : d_limits(limits), d_max_rate(2e-6 * (limits.clock_ppm + 5 * limits.wander_ppm)),
      d_max_acceleration(2e-6 * limits.wander_ppm / 60)
{
}

ClockTracker::Verdict ClockTracker::add(const TimeMeasurement& measurement)
{
    if (!d_has_lock) {
        // Node 0's clock has drifted from its host's since the start.
        if (std::abs(measurement.offset) >
            2 * d_limits.host_error_s + setting_s + d_max_rate * std::abs(measurement.at))
            return Verdict::refused;
        restart(measurement);
        return Verdict::locked;
    }

    const double own = uncertainty_at(measurement.at);
    const double allowed = own + measurement.uncertainty + slack_s;
    const double delay = measurement.offset - offset_at(measurement.at);
    if (delay > allowed)
        return Verdict::refused;
    Covariance predicted = covariance_at(measurement.at);
    if (delay < -allowed) {
        predicted.offset += 100 * delay * delay;
        if (-delay > max_step_that_keeps_rate_s)
            restart(measurement);
        else
            update(measurement, predicted);
        return Verdict::stepped;
    }
    // A peer's error is the same in all its frames, so they must not be averaged.
    if (2 * measurement.uncertainty > own)
        return Verdict::unneeded;
    update(measurement, predicted);
    return Verdict::tracked;
}

double ClockTracker::uncertainty_at(double time) const
{
    return std::hypot(deviations * std::sqrt(covariance_at(time).offset),
                      d_max_acceleration * std::pow(time - d_time, 2) / 2);
}

ClockTracker::Covariance ClockTracker::covariance_at(double time) const
{
    // Frames from a search and from a listen may come slightly out of order.
    const double t = std::max(time - d_time, 0.0);
    const double walk = d_max_acceleration * d_max_acceleration * wander_time_s;
    const auto [offset, both, rate] = d_covariance;
    return {offset + 2 * t * both + t * t * rate + walk * t * t * t / 3,
            both + t * rate + walk * t * t / 2, rate + walk * t};
}

void ClockTracker::restart(const TimeMeasurement& measurement)
{
    d_has_lock = true;
    d_time = measurement.at;
    d_offset = measurement.offset;
    d_rate = 0;
    d_covariance = {variance_of(measurement), 0, std::pow(d_max_rate / 2, 2)};
}

void ClockTracker::update(const TimeMeasurement& measurement, Covariance predicted)
{
    const double innovation = measurement.offset - offset_at(measurement.at);
    const double total = predicted.offset + variance_of(measurement);
    const double offset_gain = predicted.offset / total,
                 rate_gain = predicted.both / total;
    const double time = std::max(d_time, measurement.at);
    d_offset = offset_at(time) + offset_gain * innovation;
    d_rate = std::clamp(d_rate + rate_gain * innovation, -d_max_rate, d_max_rate);
    d_time = time;
    d_covariance = {predicted.offset * (1 - offset_gain),
                    predicted.both * (1 - offset_gain),
                    predicted.rate - rate_gain * predicted.both};
}

} // namespace gr::epicast
