// SPDX-License-Identifier: GPL-3.0-or-later
// The schedules that are aimed at the plan's steps.
#include "adversary/pattern_schedule.h"
#include "protocol/expected_counts.h"
#include "protocol/multicast_adv.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

/// The share of a step's rounds that she jams.
using Share = std::function<double(const Step&)>;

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
        const Slot elapsed = slot - first.start, period = first.end - first.start;
        return elapsed / period * length(first) +
               std::min(elapsed % period, length(first));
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

std::shared_ptr<Jammer> make_step_jammer(Share share,
                                         const JammerSettings& settings,
                                         const Plan& plan,
                                         std::uint64_t key)
{
    return make_pattern_schedule(std::make_unique<StepShare>(std::move(share)),
                                 Placement::at_random(settings, key), settings, plan);
}

void require_halting_rule(const Plan& plan)
{
    if (!plan.traits().halts)
        throw input_error("this jammer.strategy aims at the halting rule, and "
                          "protocol.algorithm flood has none");
}

/// The share that lifts the expected noise `deviations` above the halting threshold,
/// counting on the nodes' own collisions for a part of it.
double share_for_noise(const Step& step, NodeId nodes, double deviations)
{
    const auto rounds = static_cast<double>(step.rounds);
    const double listens = step.rp();
    const double collisions =
        expected_counts(step, rounds, true, {nodes - 1.0, 0}, 0).noise.mean;
    const double limit = static_cast<double>(step.thresholds.max_noise) + 0.5;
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
        const AdvConstants c = adv_constants(plan.settings());
        last = last_phase_with(0.8 * c.min_messages, plan);
        first = last_phase_with(c.max_frames / c.min_silence / 2, plan);
    }

    bool holds(const Step& step) const
    {
        return step.kind == Step::Kind::adv_step2 && step.j >= first && step.j <= last;
    }

    unsigned first;
    unsigned last;
};

/// Jams just enough that, nearly surely, no node finds a step quiet.
std::shared_ptr<Jammer>
make_keep_awake(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    require_halting_rule(plan);
    const Step first = plan.step(0);
    const double half_step =
        static_cast<double>(first.rounds) * static_cast<double>(first.width) / 2;
    const double steps =
        plan.repeats() ? 1 + static_cast<double>(budget_of(settings)) / half_step : 10;
    const double deviations = std::sqrt(2 * std::log(plan.nodes() * steps));
    const HelperPhases phases(plan);
    const unsigned span = adv_constants(plan.settings()).quiet_span;

    const auto share = [=, nodes = plan.nodes()](const Step& step) {
        // One noisy phase holds back the helpers of every phase within the span.
        const unsigned offset = (step.j - phases.first) % (2 * span + 1);
        const bool needed = phases.holds(step) &&
                            (offset == span || (step.j == phases.last && offset < span));
        if (step.thresholds.high > 0) // `confirmed` adds up whatever gets through
            return 1.0;
        return step.kind == Step::Kind::iteration || needed
                   ? share_for_noise(step, nodes, deviations)
                   : 0.0;
    };
    return make_step_jammer(share, settings, plan, key);
}

/// Jams so much that the expected noise sits on the halting threshold.
std::shared_ptr<Jammer>
make_threshold(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    require_halting_rule(plan);
    const auto share = [phases = HelperPhases(plan),
                        nodes = plan.nodes()](const Step& step) {
        // `confirmed` first halts on messages.
        if (step.thresholds.high > 0 && step.index == 0) {
            const double messages =
                expected_counts(step, static_cast<double>(step.rounds), true,
                                {nodes - 1.0, 0}, 0)
                    .messages.mean;
            return std::max(0.0,
                            1 - static_cast<double>(step.thresholds.high) / messages);
        }
        return step.kind == Step::Kind::iteration || phases.holds(step)
                   ? share_for_noise(step, nodes, 0)
                   : 0.0;
    };
    return make_step_jammer(share, settings, plan, key);
}

std::shared_ptr<Jammer>
make_step_start(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    return make_step_jammer([duty = settings.duty](const Step&) { return duty; },
                            settings, plan, key);
}

/// Jams all of the phase of each Adv epoch whose width is nearest n/2.
std::shared_ptr<Jammer>
make_good_phase(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    if (!plan.traits().has_helpers)
        throw input_error("jammer.strategy good_phase needs protocol.algorithm adv, the "
                          "only one with phases");
    const auto share = [good = last_phase_with(1, plan)](const Step& step) {
        return step.j == good ? 1.0 : 0.0;
    };
    return make_step_jammer(share, settings, plan, key);
}

} // namespace

const Strategy strategies::keep_awake{make_keep_awake, 1, /*takes_fraction=*/false};
const Strategy strategies::threshold{make_threshold, 1, /*takes_fraction=*/false};
const Strategy strategies::step_start{make_step_start};
const Strategy strategies::good_phase{make_good_phase};

} // namespace gr::epicast
