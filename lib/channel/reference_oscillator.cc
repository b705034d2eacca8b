// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/reference_oscillator.h"

#include "base/random.h"

#include <cmath>

namespace gr::epicast
{
namespace
{

constexpr std::array<double, 3> wander_periods_s{100, 400, 1500};
/// Each radio's periods differ from those within this share.
constexpr double period_spread = 0.25;

double slope_of_each(const ChannelSettings& settings)
{
    return settings.wander_ppm * 1e-6 / 60 / wander_periods_s.size();
}

} // namespace

ReferenceOscillator::ReferenceOscillator(const ChannelSettings& settings,
                                         std::uint64_t seed,
                                         NodeId radio)
{
    SplitMix64 random{seed, streams::reference, radio};
    d_constant = random.within(settings.oscillator_ppm * 1e-6);
    for (std::size_t i = 0; i < d_wander.size(); ++i) {
        const double speed =
            two_pi / (wander_periods_s[i] * (1 + random.within(period_spread)));
        d_wander[i] = {slope_of_each(settings) / speed, speed, two_pi * random.unit()};
    }
}

double ReferenceOscillator::error_at(double seconds) const
{
    double error = d_constant;
    for (const auto& [amplitude, speed, phase] : d_wander)
        error += amplitude * std::cos(speed * seconds + phase);
    return error;
}

double ReferenceOscillator::lead_at(double seconds) const
{
    double lead = d_constant * seconds;
    for (const auto& [amplitude, speed, phase] : d_wander)
        lead += amplitude / speed * (std::sin(speed * seconds + phase) - std::sin(phase));
    return lead;
}

double ReferenceOscillator::max_error(const ChannelSettings& settings)
{
    double error = settings.oscillator_ppm * 1e-6;
    for (const double period : wander_periods_s)
        error += slope_of_each(settings) * period * (1 + period_spread) / two_pi;
    return error;
}

} // namespace gr::epicast
