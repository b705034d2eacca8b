// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/steps.h"

#include "base/arithmetic.h"
#include "protocol/plan.h"
#include "protocol/rules.h"

namespace gr::epicast
{
namespace
{

// Only an Adv with a very small α gets this far before the slot counter is full.
constexpr std::size_t max_steps = 1U << 16U;
constexpr unsigned max_width_bits = 62;

/// Places steps one after the other, on the channels that there are.
class Timeline
{
public:
    Timeline(const ProtocolSettings& settings, const Constants& constants)
        : d_settings(settings), d_constants(constants)
    {
    }

    /// Takes a step's kind, i, j, W and p. Returns false if it does not fit.
    bool append(Step step, double rounds, bool widest = false)
    {
        step.index = steps.size();
        step.start = steps.empty() ? 0 : steps.back().end;
        step.channels = std::min(step.width, d_settings.channels.value_or(step.width));
        step.round_slots = (step.width + step.channels - 1) / step.channels;
        if (steps.size() == max_steps || !(rounds < max_plan_slots))
            return false;
        step.rounds = static_cast<std::uint64_t>(round_up(rounds));
        if (Wide{step.rounds} * step.round_slots + step.start + d_settings.lookahead >
            max_plan_slots)
            return false;
        step.end = step.idle_from() + d_settings.lookahead;
        step.thresholds = thresholds_of(step, d_constants, widest);
        steps.push_back(step);
        return true;
    }

    std::vector<Step> steps;

private:
    const ProtocolSettings& d_settings;
    const Constants& d_constants;
};

Step epidemic_step(const ProtocolSettings& settings,
                   Step::Kind kind,
                   unsigned i,
                   double p)
{
    Step step;
    step.kind = kind;
    step.i = i;
    step.width = (Channel{settings.nodes} + 1) / 2;
    step.p = p;
    return step;
}

void add_core(Timeline& timeline, const ProtocolSettings& settings, const Constants& c)
{
    const auto t_hat = std::max<std::uint64_t>(settings.budget_bound, settings.nodes);
    timeline.append(epidemic_step(settings, Step::Kind::iteration, 1, c.core_probability),
                    c.a * std::log2(static_cast<double>(t_hat)));
}

void add_multicast(Timeline& timeline,
                   const ProtocolSettings& settings,
                   const Constants& c)
{
    const double lg_n = std::log2(settings.nodes);
    for (unsigned i = c.first_iteration;; ++i) {
        const double rounds = c.a * i * std::pow(4.0, i) * lg_n * lg_n;
        const double p = std::pow(0.5, i);
        if (!timeline.append(epidemic_step(settings, Step::Kind::iteration, i, p),
                             rounds))
            return;
    }
}

void add_adv(Timeline& timeline, const ProtocolSettings& settings, const Constants& c)
{
    const unsigned lg_c =
        settings.channels ? 63U - __builtin_clzll(*settings.channels) : ~0U;
    for (unsigned i = c.first_iteration;; ++i) {
        const unsigned last_phase = std::min(i - 1, lg_c);
        const double scale = c.b * std::pow(i, c.epoch_power);
        for (unsigned j = 0; j <= last_phase; ++j) {
            const double rounds = scale * std::exp2(2 * c.alpha * (i - j));
            Step step;
            step.i = i;
            step.j = j;
            step.width = Channel{1} << std::min(j, max_width_bits);
            step.p = std::exp2(-c.alpha * (i - j)) / 2;
            step.kind = Step::Kind::spread;
            if (!timeline.append(step, rounds))
                return;
            step.kind = Step::Kind::census;
            step.closes_epoch = j == last_phase;
            if (!timeline.append(step, rounds, j == lg_c))
                return;
        }
    }
}

// One step as long as can be: a flood has no rule, and ends when all are informed.
void add_flood(Timeline& timeline, const ProtocolSettings& settings)
{
    auto rounds = static_cast<double>(max_plan_slots);
    while (rounds >= 1 &&
           !timeline.append(epidemic_step(settings, Step::Kind::spread, 1, 1), rounds))
        rounds /= 2;
}

} // namespace

std::vector<Step> lay_out_steps(const ProtocolSettings& settings,
                                const Constants& constants)
{
    Timeline timeline(settings, constants);
    switch (settings.algorithm) {
    case Algorithm::core:
        add_core(timeline, settings, constants);
        break;
    case Algorithm::multicast:
        add_multicast(timeline, settings, constants);
        break;
    case Algorithm::adv:
        add_adv(timeline, settings, constants);
        break;
    case Algorithm::flood:
        add_flood(timeline, settings);
        break;
    }
    return std::move(timeline.steps);
}

} // namespace gr::epicast
