// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/odds.h"

#include <boost/math/special_functions/beta.hpp>

#include <algorithm>
#include <cmath>

namespace gr::epicast
{
namespace
{

using InDouble =
    boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// From here on the normal curve is close, and the beta function slow.
constexpr double normal_variance = 1e4;
// Stands in for a Poisson count, whose chance per try is lost in rounding.
constexpr double least_chance = 1e-6;

} // namespace

double Tally::chance() const
{
    return std::clamp(1 - variance / mean, least_chance, 1.0);
}

double Tally::chance_at_most(std::uint64_t bound) const
{
    const auto k = static_cast<double>(bound);
    const double deviation = std::sqrt(std::max(variance, 0.0));
    if (mean <= 0 || k > mean + 10 * deviation + 30)
        return 1;
    if (k < mean - 10 * deviation)
        return 0;
    if (variance > normal_variance)
        return std::erfc((mean - k - 0.5) / deviation / std::sqrt(2.0)) / 2;
    const double tries = mean / chance();
    return k >= tries ? 1 : boost::math::ibetac(k + 1, tries - k, chance(), InDouble());
}

double Tally::chance_at_least(std::uint64_t bound) const
{
    return bound == 0 ? 1 : 1 - chance_at_most(bound - 1);
}

Tallies Tallies::operator+(const Tallies& other) const
{
    return {sends + other.sends, silence + other.silence, messages + other.messages,
            beacons + other.beacons, noise + other.noise};
}

Tallies Tallies::operator-(const Tallies& other) const
{
    return {sends - other.sends, silence - other.silence, messages - other.messages,
            beacons - other.beacons, noise - other.noise};
}

double Tallies::mean_cost() const
{
    return sends.mean + silence.mean + messages.mean + beacons.mean + noise.mean;
}

double chance_of_any(double tries, double chance)
{
    return chance >= 1 ? 1 : -std::expm1(tries * std::log1p(-chance));
}

double chance_of_no_sender(const Step& step, double senders)
{
    const double on_channel = step.p / static_cast<double>(step.width);
    return senders <= 0 ? 1 : std::exp(senders * std::log1p(-on_channel));
}

Tallies expected_tallies(
    const Step& step, double rounds, bool informed, Crowd others, double jammed)
{
    const bool census = step.kind == Step::Kind::census;
    const double send = informed || census ? step.p : 0;
    const double listen = informed && step.kind == Step::Kind::spread ? 0 : step.p;
    const double beaconing = census ? others.uninformed : 0;
    const double senders = others.informed + beaconing;

    const double on_channel = step.p / static_cast<double>(step.width);
    const double alone =
        (1 - jammed) * on_channel * chance_of_no_sender(step, senders - 1);
    const double silence = (1 - jammed) * chance_of_no_sender(step, senders);
    const double noise = std::max(0.0, 1 - silence - senders * alone);

    return {Tally::of(rounds, send), Tally::of(rounds, listen * silence),
            Tally::of(rounds, listen * others.informed * alone),
            Tally::of(rounds, listen * beaconing * alone),
            Tally::of(rounds, listen * noise)};
}

Odds odds_of(const Tallies& tallies, const Step& step)
{
    const Thresholds& limits = step.thresholds;
    Odds odds;
    if (step.kind == Step::Kind::spread)
        return odds;
    odds.quiet = tallies.noise.chance_at_most(limits.most_noise);
    if (step.kind == Step::Kind::census) {
        const Tally frames = tallies.messages + tallies.beacons;
        const double in_window = tallies.messages.chance_at_least(limits.least_messages) -
                                 frames.chance_at_least(limits.most_frames + 1);
        odds.heard_message = tallies.messages.chance_at_least(1);
        if (in_window > 0)
            odds.good_phase =
                in_window * tallies.silence.chance_at_least(limits.least_silence);
    }
    return odds;
}

} // namespace gr::epicast
