// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/rules.h"
#include "sim/sampler.h"

#include <functional>
#include <vector>

namespace gr::epicast
{

/// The awake nodes, grouped by standing. The nodes of a group are alike, so a step's rule
/// is applied once per group and verdict, whatever their number.
class Cohorts
{
public:
    using Rule = std::function<Standing(const Standing&, Verdict)>;
    using Change =
        std::function<void(NodeId, const Standing& before, const Standing& after)>;

    /// Node 0 starts informed. `on_change` hears of each node that changes status or
    /// halts.
    Cohorts(NodeId nodes, Sampler& sampler, Change on_change);

    std::uint64_t informed() const;
    std::uint64_t uninformed() const { return d_uninformed.nodes.size(); }

    /// Informs so many of the uninformed, chosen at random.
    void inform(std::uint64_t count);

    /// Draws how many nodes of each group reach each verdict, and applies `rule` to them.
    void judge(const Odds& informed, const Odds& uninformed, const Rule& rule);

private:
    struct Cohort {
        Standing standing;
        std::vector<NodeId> nodes;
    };

    void judge(Cohort& cohort, const Odds& odds, const Rule& rule);
    void move(Cohort& from, std::uint64_t count, const Standing& to);
    std::vector<NodeId>& nodes_with(const Standing& standing);

    Sampler& d_sampler;
    Change d_on_change;
    std::vector<Cohort> d_informed;
    Cohort d_uninformed;
};

} // namespace gr::epicast
