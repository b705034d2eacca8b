// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/shares.h"

#include "protocol/odds.h"

#include <algorithm>
#include <cmath>

namespace gr::epicast
{
namespace
{

/// The share that lifts the expected noise `deviations` above the halting threshold,
/// counting on the nodes' own collisions for a part of it.
double share_for_noise(const Step& step, NodeId nodes, double deviations)
{
    const auto rounds = static_cast<double>(step.rounds);
    const double listens = rounds * step.p;
    const double collisions =
        expected_tallies(step, rounds, true, {nodes - 1.0, 0}, 0).noise.mean;
    const double limit = static_cast<double>(step.thresholds.most_noise) + 0.5;
    // Solves mean − deviations × √mean = limit.
    const double root = (deviations + std::sqrt(deviations * deviations + 4 * limit)) / 2;
    return std::clamp((root * root - collisions) / (listens - collisions), 0.0, 1.0);
}

/// Adv's last phase with at least `crowding` other nodes to a channel.
unsigned last_phase_with(double crowding, const Plan& plan)
{
    double width = (plan.nodes() - 1) / crowding;
    if (const auto channels = plan.settings().channels)
        width = std::min(width, static_cast<double>(*channels));
    return width < 1 ? 0 : std::ilogb(width);
}

/// The phases in which a node can hope to become a helper.
struct HelperPhases {
    explicit HelperPhases(const Plan& plan)
    {
        const Constants& c = plan.constants();
        last = last_phase_with(0.8 * c.least_messages, plan);
        first = last_phase_with(c.most_frames / c.least_silence / 2, plan);
    }

    unsigned first;
    unsigned last;
};

} // namespace

Share keep_awake_share(const Plan& plan, std::uint64_t budget)
{
    const Step first = plan.step(0);
    const double half_step =
        static_cast<double>(first.rounds) * static_cast<double>(first.width) / 2;
    const double steps =
        plan.repeats() ? 1 + static_cast<double>(budget) / half_step : 10;
    const double deviations = std::sqrt(2 * std::log(plan.nodes() * steps));
    const HelperPhases phases(plan);
    const unsigned span = plan.constants().quiet_span;

    return [=, nodes = plan.nodes()](const Step& step) {
        // One noisy phase holds back the helpers of every phase within the span.
        const bool needed =
            step.j >= phases.first && step.j <= phases.last &&
            ((step.j - phases.first) % (2 * span + 1) == span ||
             (step.j == phases.last && (step.j - phases.first) % (2 * span + 1) < span));
        if (step.kind == Step::Kind::iteration ||
            (step.kind == Step::Kind::census && needed))
            return share_for_noise(step, nodes, deviations);
        return 0.0;
    };
}

Share threshold_share(const Plan& plan)
{
    return [phases = HelperPhases(plan), nodes = plan.nodes()](const Step& step) {
        const bool decisive = step.kind == Step::Kind::census && step.j >= phases.first &&
                              step.j <= phases.last;
        return step.kind == Step::Kind::iteration || decisive
                   ? share_for_noise(step, nodes, 0)
                   : 0.0;
    };
}

Share good_phase_share(const Plan& plan)
{
    return [good = last_phase_with(1, plan)](const Step& step) {
        return step.j == good ? 1.0 : 0.0;
    };
}

} // namespace gr::epicast
