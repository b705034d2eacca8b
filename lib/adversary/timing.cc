// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/timing.h"

#include "adversary/shares.h"
#include "base/arithmetic.h"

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

/// A list of on and off spells that starts over at its end, blind to the plan.
class Spells final : public Timing
{
public:
    void add(Slot on, Slot off)
    {
        d_spells.push_back({d_cycle, on, d_on_per_cycle});
        d_cycle += on + off;
        d_on_per_cycle += on;
    }

    Slot on_before(const Step& step, Slot slot) const override
    {
        return total_before(slot) - total_before(step.start);
    }

    bool steady(const Step& step) const override
    {
        const Slot spells_per_step =
            (step.end - step.start) / (d_cycle / d_spells.size());
        return d_on_per_cycle == d_cycle || spells_per_step >= 100;
    }

private:
    struct Spell {
        Slot start;
        Slot on;
        Slot on_earlier;
    };

    Slot total_before(Slot slot) const
    {
        const Slot offset = slot % d_cycle;
        const Spell& spell = *std::prev(
            std::partition_point(d_spells.begin(), d_spells.end(),
                                 [&](const Spell& s) { return s.start <= offset; }));
        return slot / d_cycle * d_on_per_cycle + spell.on_earlier +
               std::min(spell.on, offset - spell.start);
    }

    std::vector<Spell> d_spells;
    Slot d_cycle = 0;
    Slot d_on_per_cycle = 0;
};

std::unique_ptr<Spells> pulse(const JammerSettings& settings)
{
    const auto on =
        static_cast<Slot>(round_up(settings.duty * static_cast<double>(settings.period)));
    auto spells = std::make_unique<Spells>();
    spells->add(on, settings.period - on);
    return spells;
}

/// A two-state Markov chain: each spell's length is geometric.
std::unique_ptr<Spells> bursts(const JammerSettings& settings, std::uint64_t key)
{
    constexpr unsigned count = 4096;
    const auto period = static_cast<double>(settings.period);
    const auto draw = [&](double mean, std::uint64_t counter) {
        return 1 + static_cast<Slot>(geometric(1 / mean, mix(key, counter)));
    };
    if (settings.duty == 0 || settings.duty == 1)
        return pulse(settings);
    auto spells = std::make_unique<Spells>();
    for (unsigned k = 0; k < count; ++k)
        spells->add(draw(settings.duty * period, 2 * k),
                    draw((1 - settings.duty) * period, 2 * k + 1));
    return spells;
}

/// On for the first part of each step, and never in the lookahead's idle slots.
class StepShare final : public Timing
{
public:
    explicit StepShare(Share share) : d_share(std::move(share)) {}

    Slot on_before(const Step& step, Slot slot) const override
    {
        return std::min(slot - step.start, length(step));
    }

    Slot on_before_repeating(const Step& first, Slot slot) const override
    {
        return slot / first.end * length(first) + on_before(first, slot % first.end);
    }

    bool steady(const Step&) const override { return true; }

private:
    Slot length(const Step& step) const
    {
        const double rounds = round_up(d_share(step) * static_cast<double>(step.rounds));
        return std::min(static_cast<Slot>(rounds), step.rounds) * step.round_slots;
    }

    Share d_share;
};

} // namespace

std::unique_ptr<const Timing>
make_timing(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    switch (settings.strategy) {
    case Strategy::pulse:
        return pulse(settings);
    case Strategy::bursts:
        return bursts(settings, mix(key, never));
    case Strategy::keep_awake:
        return std::make_unique<StepShare>(keep_awake_share(plan, *settings.budget));
    case Strategy::threshold:
        return std::make_unique<StepShare>(threshold_share(plan));
    case Strategy::step_start:
        return std::make_unique<StepShare>(
            [duty = settings.duty](const Step&) { return duty; });
    case Strategy::good_phase:
        return std::make_unique<StepShare>(good_phase_share(plan));
    default:
        return std::make_unique<Always>();
    }
}

} // namespace gr::epicast
