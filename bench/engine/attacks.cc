// SPDX-License-Identifier: GPL-3.0-or-later
#include "attacks.h"

#include "sim/estimate.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

Attack attack(const Strategy* strategy, std::string name)
{
    Attack result{std::move(name), {}};
    result.jammer.strategy = strategy;
    return result;
}

std::vector<Attack> candidate_attacks(const Plan& plan, Slot unjammed_slots)
{
    std::vector<Attack> all{attack(&strategies::uniform, "uniform"),
                            attack(&strategies::keep_awake, "keep_awake"),
                            attack(&strategies::threshold, "threshold")};
    const bool adv = plan.traits().has_helpers;
    if (adv)
        all.push_back(attack(&strategies::good_phase, "good_phase"));

    const auto add = [&](const Strategy* strategy, const char* name, const char* key,
                         double share) -> JammerSettings& {
        return all
            .emplace_back(attack(strategy, fmt::format("{}, {} {}", name, key, share)))
            .jammer;
    };
    for (const double share :
         adv ? std::vector{0.1, 0.3, 0.5, 0.9} : std::vector{0.4, 0.5, 0.6, 0.7, 0.8}) {
        add(&strategies::uniform, "uniform", "fraction", share).fraction = share;
        add(&strategies::random, "random", "fraction", share).fraction = share;
        add(&strategies::step_start, "step_start", "duty", share).duty = share;
        JammerSettings& pulse = add(&strategies::pulse, "pulse", "duty", share);
        pulse.duty = share;
        pulse.period = unjammed_slots / 10;
        all.back().name += fmt::format(", period {}", pulse.period);
    }
    add(&strategies::fixed, "fixed", "fraction", 0.5).fraction = 0.5;
    add(&strategies::sweep, "sweep", "fraction", 0.5).fraction = 0.5;
    JammerSettings& bursts = add(&strategies::bursts, "bursts", "duty", 0.6);
    bursts.duty = 0.6;
    bursts.period = unjammed_slots / 10;
    all.back().name += fmt::format(", period {}", bursts.period);
    return all;
}

} // namespace

std::vector<Attack> attacks_on(const Plan& plan)
{
    const Slot slots = estimate(plan, {}).value().slots;
    const auto cells = static_cast<double>(slots * plan.step(0).channels);
    const auto budgets =
        plan.traits().has_helpers ? std::vector{0.5, 4.0} : std::vector{0.55, 1.0, 8.0};
    std::vector<Attack> attacks;
    for (const double budget : budgets) {
        for (Attack attack : candidate_attacks(plan, slots)) {
            attack.jammer.budget = static_cast<std::uint64_t>(budget * cells);
            attacks.push_back(std::move(attack));
        }
    }
    return attacks;
}

std::vector<Attack> adaptive_attacks_on(const Plan& plan)
{
    const auto cells =
        static_cast<double>(estimate(plan, {}).value().slots * plan.step(0).channels);
    std::vector<Attack> attacks;
    const auto add = [&](const Strategy* strategy, const char* key,
                         double share) -> JammerSettings& {
        Attack& added = attacks.emplace_back(
            attack(strategy,
                   fmt::format("{}, {} {}", strategy_names().of(strategy), key, share)));
        added.jammer.budget =
            static_cast<std::uint64_t>((plan.traits().has_helpers ? 4 : 8) * cells);
        return added.jammer;
    };
    for (const double duty : {0.0, 0.4, 0.5, 0.6, 0.8})
        add(&strategies::late_spread, "duty", duty).duty = duty;
    for (const double fraction : {0.0, 0.5, 1.0}) {
        add(&strategies::split, "fraction", fraction).fraction = fraction;
        if (plan.traits().has_helpers)
            add(&strategies::near_helper, "fraction", fraction).fraction = fraction;
    }
    return attacks;
}

} // namespace gr::epicast
