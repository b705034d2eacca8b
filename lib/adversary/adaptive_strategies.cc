// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/adaptive_jammer.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

namespace
{

double as_figure(std::uint64_t count) { return static_cast<double>(count); }

/// Stops the spread for the first `duty` of each step, and after that for as long as some
/// uninformed node would still find the step quiet. So it has the least time to be
/// informed before it halts.
class LateSpread final : public AdaptiveJammer
{
public:
    LateSpread(const JammerSettings& settings, const Plan& plan)
        : AdaptiveJammer(settings, plan), d_duty(settings.duty)
    {
    }

private:
    bool jams(double elapsed) override
    {
        const auto room = ranked(
            1, [](const Node& node) { return !node.informed; },
            [&](const Node& node) {
                return as_figure(step().thresholds.max_noise) -
                       as_figure(node.counts[Heard::noise]);
            });
        return room && (elapsed < d_duty || *room > collisions(1 - elapsed));
    }

    double d_duty;
};

/// Steers the counts to the threshold, so that the targets stay awake and the others
/// halt. She then holds those few as cheaply as she can.
class Split final : public AdaptiveJammer
{
public:
    using AdaptiveJammer::AdaptiveJammer;

private:
    bool jams(double elapsed) override
    {
        if (step().kind == Step::Kind::adv_step1)
            return false;
        return (step().thresholds.high > 0 && must_stop_messages()) ||
               needs_noise(elapsed);
    }

    /// In `confirmed`, once all but the targets have enough to halt, or a target nearly
    /// has.
    bool must_stop_messages()
    {
        const auto any = [](const Node&) { return true; };
        const auto shortfall = [&](const Node& node) {
            return as_figure(step().thresholds.high) - as_figure(node.streak);
        };
        const std::size_t staying = std::min(targets(), awake() - 1);
        return staying > 0 && (ranked(staying + 1, any, shortfall) <= 0.0 ||
                               ranked(staying, any, shortfall) <= 1.0);
    }

    /// Keeps the targets' noise on a line that passes the threshold just before the
    /// step's end.
    bool needs_noise(double elapsed)
    {
        const Thresholds& limits = step().thresholds;
        const bool is_adv = step().kind == Step::Kind::adv_step2;
        const auto lead = ranked(
            targets(), [&](const Node& node) { return !is_adv || node.helper; },
            [&](const Node& node) {
                const bool halts_on_silence = node.earlier < limits.low;
                const double needed = as_figure(halts_on_silence ? limits.max_non_silence
                                                                 : limits.max_noise) +
                                      1;
                const std::uint64_t frames =
                    halts_on_silence
                        ? node.counts[Heard::message] + node.counts[Heard::beacon]
                        : 0;
                return as_figure(node.counts[Heard::noise] + frames) -
                       needed * std::min(1.0, 0.1 + elapsed);
            });
        return lead && *lead < 0;
    }
};

/// Spends on Adv only in a step two in which nodes are about to become helpers. She lets
/// it run until the targets are one listen short, and jams the rest.
class NearHelper final : public AdaptiveJammer
{
public:
    using AdaptiveJammer::AdaptiveJammer;

private:
    bool jams(double elapsed) override
    {
        if (step().kind != Step::Kind::adv_step2)
            return false;
        const Thresholds& limits = step().thresholds;
        const auto lacks = [](std::uint64_t least, std::uint64_t count) {
            return as_figure(least) - as_figure(count);
        };
        const auto shortfall = ranked(
            targets(), [](const Node& node) { return !node.helper; },
            [&](const Node& node) {
                // Left alone, a node on this course hears too many frames.
                const double frames =
                    as_figure(node.counts[Heard::message] + node.counts[Heard::beacon]);
                if (frames > as_figure(limits.max_frames) * std::min(1.0, 1.5 * elapsed))
                    return HUGE_VAL;
                return std::max(lacks(limits.min_messages, node.counts[Heard::message]),
                                lacks(limits.min_silence, node.counts[Heard::silence]));
            });
        return shortfall && *shortfall <= 1;
    }
};

template <typename Kind>
std::shared_ptr<Jammer>
make_adaptive(const JammerSettings& settings, const Plan& plan, std::uint64_t)
{
    const std::string name = strategy_names().of(settings.strategy);
    if (!plan.traits().halts)
        throw input_error(
            "jammer.strategy " + name +
            " aims at the halting rule, and protocol.algorithm flood has none");
    if (std::is_same_v<Kind, NearHelper> && !plan.traits().has_helpers)
        throw input_error("jammer.strategy " + name +
                          " needs protocol.algorithm adv, the only one with helpers");
    return std::make_shared<Kind>(settings, plan);
}

} // namespace

const Strategy strategies::late_spread{make_adaptive<LateSpread>, 1,
                                       /*takes_fraction=*/false};
const Strategy strategies::split{make_adaptive<Split>, /*default_fraction=*/0};
const Strategy strategies::near_helper{make_adaptive<NearHelper>};

} // namespace gr::epicast
