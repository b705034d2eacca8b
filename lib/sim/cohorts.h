// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/algorithm.h"
#include "sim/sampler.h"

#include <functional>
#include <vector>

namespace gr::epicast
{

/// The awake nodes, grouped by status. The nodes of a group are alike, so a step's rule
/// is applied once per group and outcome of the threshold tests, whatever their number.
class Cohorts
{
public:
    using Rule = std::function<void(NodeStatus&, ThresholdTests)>;
    using Change = std::function<void(
        const std::vector<NodeId>&, const NodeStatus& before, const NodeStatus& after)>;

    /// `on_change` is told of the nodes that are informed, become helpers or halt.
    Cohorts(NodeId nodes, NodeId source, Sampler& sampler, Change on_change);

    std::uint64_t informed() const;
    std::uint64_t uninformed() const { return d_uninformed.nodes.size(); }

    /// Informs so many of the uninformed, chosen at random.
    void inform(std::uint64_t count);

    /// Draws how many nodes of each group pass which tests, and applies `rule` to them.
    void apply_rule(const TestProbabilities& informed,
                    const TestProbabilities& uninformed,
                    const Rule& rule);

private:
    struct Cohort {
        NodeStatus status;
        std::vector<NodeId> nodes;
    };

    void
    apply_rule(Cohort& cohort, const TestProbabilities& probabilities, const Rule& rule);
    void move(Cohort& from, std::uint64_t count, const NodeStatus& to);
    std::vector<NodeId>& nodes_with(const NodeStatus& status);

    Sampler& d_sampler;
    Change d_on_change;
    std::vector<Cohort> d_informed;
    Cohort d_uninformed;
};

} // namespace gr::epicast
