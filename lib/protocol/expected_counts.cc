// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/expected_counts.h"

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
constexpr double min_chance = 1e-6;

} // namespace

double BinomialCount::chance() const
{
    return std::clamp(1 - variance / mean, min_chance, 1.0);
}

double BinomialCount::chance_at_most(std::uint64_t bound) const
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

double BinomialCount::chance_at_least(std::uint64_t bound) const
{
    return bound == 0 ? 1 : 1 - chance_at_most(bound - 1);
}

ExpectedCounts ExpectedCounts::operator+(const ExpectedCounts& other) const
{
    return {sends + other.sends, silence + other.silence, messages + other.messages,
            beacons + other.beacons, noise + other.noise};
}

ExpectedCounts ExpectedCounts::operator-(const ExpectedCounts& other) const
{
    return {sends - other.sends, silence - other.silence, messages - other.messages,
            beacons - other.beacons, noise - other.noise};
}

double ExpectedCounts::mean_cost() const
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

ExpectedCounts expected_counts(
    const Step& step, double rounds, bool informed, OtherNodes others, double jammed)
{
    const double send = informed || step.has_beacons ? step.p : 0;
    const double listen = informed && step.kind == Step::Kind::adv_step1 ? 0 : step.p;
    const double beaconing = step.has_beacons ? others.uninformed : 0;
    const double senders = others.informed + beaconing;

    const double on_channel = step.p / static_cast<double>(step.width);
    const double alone =
        (1 - jammed) * on_channel * chance_of_no_sender(step, senders - 1);
    const double silence = (1 - jammed) * chance_of_no_sender(step, senders);
    const double noise = std::max(0.0, 1 - silence - senders * alone);

    return {BinomialCount::of(rounds, send), BinomialCount::of(rounds, listen * silence),
            BinomialCount::of(rounds, listen * others.informed * alone),
            BinomialCount::of(rounds, listen * beaconing * alone),
            BinomialCount::of(rounds, listen * noise)};
}

TestProbabilities test_probabilities(const ExpectedCounts& expected, const Step& step)
{
    const Thresholds& limits = step.thresholds;
    TestProbabilities probabilities;
    if (step.kind == Step::Kind::adv_step1)
        return probabilities;
    probabilities.quiet = expected.noise.chance_at_most(limits.max_noise);
    if (step.kind == Step::Kind::adv_step2) {
        const BinomialCount frames = expected.messages + expected.beacons;
        const double in_window = expected.messages.chance_at_least(limits.min_messages) -
                                 frames.chance_at_least(limits.max_frames + 1);
        probabilities.heard_message = expected.messages.chance_at_least(1);
        if (in_window > 0)
            probabilities.good_phase =
                in_window * expected.silence.chance_at_least(limits.min_silence);
    }
    return probabilities;
}

} // namespace gr::epicast
