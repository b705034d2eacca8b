// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/cohorts.h"

#include "base/arithmetic.h"

#include <numeric>
#include <utility>

namespace gr::epicast
{

Cohorts::Cohorts(NodeId nodes, Sampler& sampler, Change on_change)
    : d_sampler(sampler),
      d_on_change(std::move(on_change)), d_informed{{{Status::informed}, {0}}}
{
    d_uninformed.nodes.resize(nodes - 1);
    std::iota(d_uninformed.nodes.begin(), d_uninformed.nodes.end(), 1);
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
    move(d_uninformed, count, {Status::informed});
}

void Cohorts::judge(const Odds& informed, const Odds& uninformed, const Rule& rule)
{
    for (Cohort& cohort : std::exchange(d_informed, {}))
        judge(cohort, informed, rule);
    Cohort waiting = std::exchange(d_uninformed, {});
    judge(waiting, uninformed, rule);
}

void Cohorts::judge(Cohort& cohort, const Odds& odds, const Rule& rule)
{
    // A good phase implies a message. Noise is taken as independent of both.
    const double heard = std::max(odds.heard_message, odds.good_phase);
    const std::pair<Verdict, double> hearings[] = {
        {{false, false}, 1 - heard},
        {{true, false}, heard - odds.good_phase},
        {{true, true}, odds.good_phase}};

    std::vector<std::pair<Standing, double>> fates;
    for (auto [verdict, chance] : hearings) {
        for (const bool quiet : {false, true}) {
            verdict.quiet = quiet;
            const double joint = chance * (quiet ? odds.quiet : 1 - odds.quiet);
            if (joint <= 0)
                continue;
            const Standing next = rule(cohort.standing, verdict);
            const auto same =
                std::find_if(fates.begin(), fates.end(),
                             [&](const auto& fate) { return fate.first == next; });
            if (same == fates.end())
                fates.emplace_back(next, joint);
            else
                same->second += joint;
        }
    }
    // The likeliest fate comes last, and takes the nodes that remain in one move.
    std::sort(fates.begin(), fates.end(),
              [](const auto& a, const auto& b) { return a.second < b.second; });
    double left = 1;
    for (std::size_t k = 0; k + 1 < fates.size(); left -= fates[k++].second)
        move(cohort, d_sampler.binomial(cohort.nodes.size(), fates[k].second / left),
             fates[k].first);
    move(cohort, cohort.nodes.size(), fates.back().first);
}

void Cohorts::move(Cohort& from, std::uint64_t count, const Standing& to)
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
    if (to.halted || to.status != from.standing.status) {
        for (const NodeId node : moved)
            d_on_change(node, from.standing, to);
    }
    if (to.halted)
        return;
    std::vector<NodeId>& nodes = nodes_with(to);
    if (nodes.size() < moved.size())
        nodes.swap(moved);
    nodes.insert(nodes.end(), moved.begin(), moved.end());
}

std::vector<NodeId>& Cohorts::nodes_with(const Standing& standing)
{
    if (standing.status == Status::uninformed)
        return d_uninformed.nodes;
    for (Cohort& cohort : d_informed) {
        if (cohort.standing == standing)
            return cohort.nodes;
    }
    return d_informed.emplace_back(Cohort{standing, {}}).nodes;
}

} // namespace gr::epicast
