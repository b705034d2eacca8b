// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/plan.h"

#include "protocol/odds.h"
#include "protocol/steps.h"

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

void check(const ProtocolSettings& settings, const Constants& constants)
{
    require(settings.nodes >= 2 && settings.nodes <= max_nodes,
            "network.nodes must be from 2 to " + std::to_string(max_nodes));
    require(settings.channels != Channel{0}, "network.channels must be 1 or more");
    require(constants.a > 0, "protocol.a must be above 0");
    require(constants.b > 0, "protocol.b must be above 0");
    require(constants.alpha > 0 && constants.alpha <= 0.25,
            "protocol.alpha must be above 0 and at most 0.25");
    require(constants.first_iteration >= 1, "protocol.first_iteration must be 1 or more");
    require(settings.max_slots != Slot{0}, "protocol.max_slots must be 1 or more");
}

/// The best chance that any unjammed phase gives an informed node of becoming a helper.
double best_helper_chance(const std::vector<Step>& steps, NodeId nodes)
{
    double best = 0;
    for (const Step& step : steps) {
        if (step.kind != Step::Kind::census)
            continue;
        const Tallies tallies = expected_tallies(step, static_cast<double>(step.rounds),
                                                 true, {nodes - 1.0, 0}, 0);
        best = std::max(best, odds_of(tallies, step).good_phase);
        if (best > 0.999)
            break;
    }
    return best;
}

} // namespace

std::optional<Channel> channels_wanted(const ProtocolSettings& settings)
{
    if (settings.algorithm == Algorithm::adv)
        return std::nullopt;
    return (Channel{settings.nodes} + 1) / 2;
}

Plan::Plan(const ProtocolSettings& settings) : Plan(settings, constants_of(settings)) {}

Plan::Plan(const ProtocolSettings& settings, const Constants& constants)
    : d_settings(settings), d_constants(constants)
{
    check(settings, constants);
    d_steps =
        std::make_shared<const std::vector<Step>>(lay_out_steps(settings, constants));
    require(
        !d_steps->empty(),
        "the first step would overflow the slot counter (2^62 slots): lower protocol.a, "
        "protocol.b, protocol.first_iteration or protocol.lookahead");
    d_step_count = repeats() ? max_plan_slots / d_steps->front().end : d_steps->size();
    d_horizon = step(d_step_count - 1).end;
}

std::string Plan::variant() const
{
    static const char* const names[] = {"MultiCastCore", "MultiCast", "MultiCastAdv",
                                        "Flood"};
    return std::string(names[static_cast<unsigned>(algorithm())]) +
           (d_settings.channels ? "(C)" : "");
}

std::vector<std::string> Plan::warnings() const
{
    if (algorithm() != Algorithm::adv || best_helper_chance(*d_steps, nodes()) > 0.9)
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
    return algorithm() != Algorithm::adv || best_helper_chance(*d_steps, nodes()) > 0.25;
}

Step Plan::step(std::uint64_t index) const
{
    if (!repeats())
        return d_steps->at(index);
    Step step = d_steps->front();
    step.index = index;
    step.i = index + 1;
    step.start = index * step.end;
    step.end += step.start;
    return step;
}

Step Plan::step_at(Slot slot) const
{
    slot = std::min(slot, d_horizon - 1);
    if (repeats())
        return step(slot / d_steps->front().end);
    return *std::partition_point(d_steps->begin(), d_steps->end(),
                                 [&](const Step& step) { return step.end <= slot; });
}

Slot Plan::limit() const
{
    return std::min(d_settings.max_slots.value_or(never), d_horizon);
}

Channel Plan::channels_before(Slot end) const
{
    Channel most = 0;
    for (const Step& step : *d_steps) {
        if (step.start >= end)
            break;
        most = std::max(most, step.channels);
    }
    return most;
}

} // namespace gr::epicast
