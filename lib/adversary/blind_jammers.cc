// SPDX-License-Identifier: GPL-3.0-or-later
// The schedules that take no notice of the plan's steps.
#include "adversary/pattern_schedule.h"
#include "base/random.h"

#include <set>

namespace gr::epicast
{
namespace
{

class Always final : public Timing
{
public:
    Slot on_before(const Step& step, Slot slot) const override
    {
        return slot - step.start;
    }
    bool steady(const Step&) const override { return true; }
};

/// A list of on and off intervals that starts over at its end, blind to the plan.
class OnOffPattern final : public Timing
{
public:
    void add(Slot on, Slot off)
    {
        d_intervals.push_back({d_cycle, on, d_on_per_cycle});
        d_cycle += on + off;
        d_on_per_cycle += on;
    }

    Slot on_before(const Step& step, Slot slot) const override
    {
        return total_before(slot) - total_before(step.start);
    }

    bool steady(const Step& step) const override
    {
        const Slot intervals_per_step =
            (step.end - step.start) / (d_cycle / d_intervals.size());
        return d_on_per_cycle == d_cycle || intervals_per_step >= 100;
    }

private:
    struct Interval {
        Slot start;
        Slot on;
        Slot on_earlier;
    };

    Slot total_before(Slot slot) const
    {
        const Slot offset = slot % d_cycle;
        const Interval& interval = *std::prev(
            std::partition_point(d_intervals.begin(), d_intervals.end(),
                                 [&](const Interval& s) { return s.start <= offset; }));
        return slot / d_cycle * d_on_per_cycle + interval.on_earlier +
               std::min(interval.on, offset - interval.start);
    }

    std::vector<Interval> d_intervals;
    Slot d_cycle = 0;
    Slot d_on_per_cycle = 0;
};

std::unique_ptr<OnOffPattern> pulse_pattern(const JammerSettings& settings)
{
    const auto on =
        static_cast<Slot>(round_up(settings.duty * static_cast<double>(settings.period)));
    auto pattern = std::make_unique<OnOffPattern>();
    pattern->add(on, settings.period - on);
    return pattern;
}

/// A two-state Markov chain: each interval's length is geometric.
std::unique_ptr<OnOffPattern> burst_pattern(const JammerSettings& settings,
                                            std::uint64_t key)
{
    constexpr unsigned count = 4096;
    const auto period = static_cast<double>(settings.period);
    const auto draw = [&](double mean, std::uint64_t counter) {
        return 1 + static_cast<Slot>(geometric(1 / mean, mix(key, counter)));
    };
    if (settings.duty == 0 || settings.duty == 1)
        return pulse_pattern(settings);
    auto pattern = std::make_unique<OnOffPattern>();
    for (unsigned k = 0; k < count; ++k)
        pattern->add(draw(settings.duty * period, 2 * k),
                     draw((1 - settings.duty) * period, 2 * k + 1));
    return pattern;
}

std::shared_ptr<Jammer>
make_uniform(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    return make_pattern_schedule(std::make_unique<Always>(),
                                 Placement::at_random(settings, key), settings, plan);
}

std::shared_ptr<Jammer>
make_fixed(const JammerSettings& settings, const Plan& plan, std::uint64_t)
{
    const std::set<Channel> listed(settings.channels.begin(), settings.channels.end());
    const auto lowest = [](Slot, Channel) { return Channel{0}; };
    return make_pattern_schedule(
        std::make_unique<Always>(),
        {fraction_of(settings), lowest, {listed.begin(), listed.end()}}, settings, plan);
}

std::shared_ptr<Jammer>
make_sweep(const JammerSettings& settings, const Plan& plan, std::uint64_t)
{
    const auto rising = [dwell = settings.dwell](Slot slot, Channel in_use) {
        return slot / dwell % in_use;
    };
    return make_pattern_schedule(std::make_unique<Always>(),
                                 {fraction_of(settings), rising}, settings, plan);
}

std::shared_ptr<Jammer>
make_pulse(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    return make_pattern_schedule(pulse_pattern(settings),
                                 Placement::at_random(settings, key), settings, plan);
}

std::shared_ptr<Jammer>
make_bursts(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    return make_pattern_schedule(burst_pattern(settings, mix(key, never)),
                                 Placement::at_random(settings, key), settings, plan);
}

} // namespace

const Strategy strategies::uniform{make_uniform};
const Strategy strategies::fixed{make_fixed, /*default_fraction=*/0.5};
const Strategy strategies::sweep{make_sweep, /*default_fraction=*/0.5};
const Strategy strategies::pulse{make_pulse};
const Strategy strategies::bursts{make_bursts, 1, true, /*keeps_key=*/true};

} // namespace gr::epicast
