// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"

#include "protocol/expected_counts.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <cmath>

namespace gr::epicast
{
namespace
{

void require(bool condition, const std::string& message)
{
    if (!condition)
        throw input_error(message);
}

void check(const ProtocolSettings& settings)
{
    require(settings.nodes >= 2 && settings.nodes <= max_nodes,
            "network.nodes must be from 2 to " + std::to_string(max_nodes));
    require(settings.channels != Channel{0}, "network.channels must be 1 or more");
    require(settings.a.value_or(1) > 0, "protocol.a must be above 0");
    require(settings.b.value_or(1) > 0, "protocol.b must be above 0");
    require(!settings.alpha || (*settings.alpha > 0 && *settings.alpha <= 0.25),
            "protocol.alpha must be above 0 and at most 0.25");
    require(settings.failure_probability.value_or(0.5) > 0 &&
                settings.failure_probability.value_or(0) <= 0.5,
            "protocol.failure_probability must be above 0 and at most 0.5");
    require(settings.first_iteration != 0U, "protocol.first_iteration must be 1 or more");
    require(settings.max_slots != Slot{0}, "protocol.max_slots must be 1 or more");
    require(settings.broadcast.source < settings.nodes,
            "the source must be one of the nodes");
    const Superframes& superframes = settings.superframes;
    require(superframes.slots.value_or(never) > superframes.gap,
            "superframe.slots must be over the " + std::to_string(superframes.gap) +
                " that stay free at the end of each superframe");
    require(UInt128{superframes.count} * superframes.slots.value_or(0) <= max_plan_slots,
            "the series would overflow the slot counter (2^62 slots): lower "
            "superframe.count or superframe.slots");
}

/// The best chance that any unjammed phase gives an informed node of becoming a helper.
double best_helper_chance(const std::vector<Step>& steps, NodeId nodes)
{
    double best = 0;
    for (const Step& step : steps) {
        if (step.kind != Step::Kind::adv_step2)
            continue;
        const ExpectedCounts expected = expected_counts(
            step, static_cast<double>(step.rounds), true, {nodes - 1.0, 0}, 0);
        best = std::max(best, test_probabilities(expected, step).good_phase);
        if (best > 0.999)
            break;
    }
    return best;
}

} // namespace

std::optional<Channel> channels_wanted(const ProtocolSettings& settings)
{
    if (settings.algorithm->traits().has_helpers)
        return std::nullopt;
    return half_of(settings.nodes);
}

Plan::Plan(const ProtocolSettings& settings)
    : d_settings(settings), d_traits(settings.algorithm->traits())
{
    check(settings);
    algorithm().apply_profile(d_settings);
    StepList list{d_settings};
    algorithm().add_steps(d_settings, list);
    d_steps = std::make_shared<const std::vector<Step>>(std::move(list.steps));
    require(
        !d_steps->empty(),
        "the first step would overflow the slot counter (2^62 slots): lower protocol.a, "
        "protocol.b, protocol.first_iteration or protocol.lookahead");
    d_step_count = repeats() ? (max_plan_slots - first_slot()) /
                                   (d_steps->front().end - first_slot())
                             : d_steps->size();
    d_horizon = step(d_step_count - 1).end;
}

Plan Plan::for_superframe(std::uint64_t index) const
{
    if (index == superframe())
        return *this;
    Plan moved = *this;
    Broadcast& broadcast = moved.d_settings.broadcast;
    broadcast.superframe = index;
    broadcast.source = d_settings.superframes.source_of(index);
    broadcast.first_slot = d_settings.superframes.start_of(index);
    moved.d_shift += moved.first_slot() - first_slot();
    moved.d_horizon += moved.first_slot() - first_slot();
    return moved;
}

Plan Plan::with_fragments(unsigned fragments) const
{
    Plan changed = *this;
    changed.d_settings.broadcast.fragments = fragments;
    return changed;
}

std::string Plan::variant() const
{
    return std::string(d_traits.variant) + (d_settings.channels ? "(C)" : "");
}

std::vector<std::string> Plan::warnings() const
{
    if (!d_traits.has_helpers || best_helper_chance(*d_steps, nodes()) > 0.9)
        return {};
    const bool paper = d_settings.profile == Profile::paper;
    const std::string subject =
        variant() + " with the " + (paper ? "paper" : "practical") + " profile";
    const std::string network = " for " + std::to_string(nodes()) + " nodes: ";
    const std::string cure =
        paper ? "; use the practical profile, or a power of two from 8 nodes up"
              : "; raise protocol.b or protocol.alpha";
    if (can_halt())
        return {subject + " halts late, by luck or not at all" + network +
                "the counts sit on the edge of the helper window" + cure};
    return {subject + " cannot halt" + network +
            "no phase gives counts inside the helper window" + cure};
}

bool Plan::can_halt() const
{
    return !d_traits.has_helpers || best_helper_chance(*d_steps, nodes()) > 0.25;
}

Step Plan::step(std::uint64_t index) const
{
    Step step = d_steps->at(repeats() ? 0 : index);
    Slot shift = d_shift;
    if (repeats()) {
        step.index = index;
        step.i = index + 1;
        shift += index * (step.end - step.start);
    }
    step.start += shift;
    step.end += shift;
    return step;
}

Step Plan::step_at(Slot slot) const
{
    slot = std::clamp(slot, first_slot(), d_horizon - 1) - d_shift;
    const Step& first = d_steps->front();
    if (repeats())
        return step((slot - first.start) / (first.end - first.start));
    return step(
        std::partition_point(d_steps->begin(), d_steps->end(), [&](const Step& each) {
            return each.end <= slot;
        })->index);
}

Slot Plan::limit() const
{
    const Superframes& superframes = d_settings.superframes;
    return first_slot() + std::min({d_settings.max_slots.value_or(never),
                                    superframes.slots.value_or(never) - superframes.gap,
                                    d_horizon - first_slot()});
}

} // namespace gr::epicast
