// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/cohorts.h"

#include "base/random.h"

#include <numeric>
#include <utility>

namespace gr::epicast
{

Cohorts::Cohorts(NodeId nodes, NodeId source, Sampler& sampler, Change on_change)
    : d_sampler(sampler),
      d_on_change(std::move(on_change)), d_informed{{{/*informed=*/true}, {source}}}
{
    d_uninformed.nodes.resize(nodes - 1);
    std::iota(d_uninformed.nodes.begin(), d_uninformed.nodes.begin() + source, 0);
    std::iota(d_uninformed.nodes.begin() + source, d_uninformed.nodes.end(), source + 1);
}

std::uint64_t Cohorts::informed() const
{
    std::uint64_t total = 0;
    for (const Cohort& cohort : d_informed)
        total += cohort.nodes.size();
    return total;
}

void Cohorts::inform(std::uint64_t count)
{
    move(d_uninformed, count, {/*informed=*/true});
}

void Cohorts::apply_rule(const TestProbabilities& informed,
                         const TestProbabilities& uninformed,
                         const Rule& rule)
{
    for (Cohort& cohort : std::exchange(d_informed, {}))
        apply_rule(cohort, informed, rule);
    Cohort waiting = std::exchange(d_uninformed, {});
    apply_rule(waiting, uninformed, rule);
}

void Cohorts::apply_rule(Cohort& cohort,
                         const TestProbabilities& probabilities,
                         const Rule& rule)
{
    // A good phase implies a message. Noise is taken as independent of both.
    const double heard = std::max(probabilities.heard_message, probabilities.good_phase);
    const std::pair<ThresholdTests, double> message_tests[] = {
        {{false, false}, 1 - heard},
        {{true, false}, heard - probabilities.good_phase},
        {{true, true}, probabilities.good_phase}};

    std::vector<std::pair<NodeStatus, double>> outcomes;
    for (auto [tests, chance] : message_tests) {
        for (const bool quiet : {false, true}) {
            tests.quiet = quiet;
            const double joint =
                chance * (quiet ? probabilities.quiet : 1 - probabilities.quiet);
            if (joint <= 0)
                continue;
            NodeStatus next = cohort.status;
            rule(next, tests);
            const auto same =
                std::find_if(outcomes.begin(), outcomes.end(),
                             [&](const auto& outcome) { return outcome.first == next; });
            if (same == outcomes.end())
                outcomes.emplace_back(next, joint);
            else
                same->second += joint;
        }
    }
    // The likeliest outcome comes last, and takes the nodes that remain in one move.
    std::sort(outcomes.begin(), outcomes.end(),
              [](const auto& a, const auto& b) { return a.second < b.second; });
    double left = 1;
    for (std::size_t k = 0; k + 1 < outcomes.size(); left -= outcomes[k++].second)
        move(cohort, d_sampler.binomial(cohort.nodes.size(), outcomes[k].second / left),
             outcomes[k].first);
    move(cohort, cohort.nodes.size(), outcomes.back().first);
}

void Cohorts::move(Cohort& from, std::uint64_t count, const NodeStatus& to)
{
    if (count == 0)
        return;
    std::vector<NodeId> moved;
    if (count == from.nodes.size()) {
        moved.swap(from.nodes);
    } else {
        while (moved.size() < count) {
            NodeId& pick = from.nodes[below(from.nodes.size(), d_sampler.bits())];
            moved.push_back(std::exchange(pick, from.nodes.back()));
            from.nodes.pop_back();
        }
    }
    if (to.halted || to.informed != from.status.informed ||
        to.helper != from.status.helper)
        d_on_change(moved, from.status, to);
    if (to.halted)
        return;
    std::vector<NodeId>& nodes = nodes_with(to);
    if (nodes.size() < moved.size())
        nodes.swap(moved);
    nodes.insert(nodes.end(), moved.begin(), moved.end());
}

std::vector<NodeId>& Cohorts::nodes_with(const NodeStatus& status)
{
    if (!status.informed)
        return d_uninformed.nodes;
    for (Cohort& cohort : d_informed) {
        if (cohort.status == status)
            return cohort.nodes;
    }
    return d_informed.emplace_back(Cohort{status, {}}).nodes;
}

} // namespace gr::epicast
