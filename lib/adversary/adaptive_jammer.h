// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/jammer.h"

#include <algorithm>

namespace gr::epicast
{

/// A jammer who knows all that happened in earlier slots, and nothing of this one. As
/// every node picks its channel at random, she gains nothing by jamming only some, and
/// decides only when.
class AdaptiveJammer : public Jammer
{
public:
    AdaptiveJammer(const JammerSettings& settings, const Plan& plan);

    void observe(const Event& event) final;

protected:
    struct Node {
        bool informed = false;
        bool helper = false;
        bool halted = false;
        Counts counts;             ///< of this step
        std::uint64_t earlier = 0; ///< messages, in the steps before
        std::uint64_t streak = 0;  ///< messages since its last beacon
    };

    std::size_t awake() const { return d_awake; }
    const Step& step() const { return d_step; }
    /// The noise that a node can expect of collisions, in the share `rest` of the step.
    double collisions(double rest) const;

    /// The `rank`-th greatest of a figure, from 1, over the awake nodes that it `picks`;
    /// the least if there are fewer. Empty if there is none.
    template <typename Pick, typename Figure>
    std::optional<double> ranked(std::size_t rank, Pick picks, Figure figure)
    {
        d_figures.clear();
        for (const Node& node : d_nodes)
            if (!node.halted && picks(node))
                d_figures.push_back(figure(node));
        if (d_figures.empty())
            return std::nullopt;
        const auto place = d_figures.begin() + std::min(rank, d_figures.size()) - 1;
        std::nth_element(d_figures.begin(), place, d_figures.end(), std::greater());
        return *place;
    }

    /// jammer.fraction of the awake nodes, and at least one.
    std::size_t targets() const;

private:
    /// `elapsed` is the share of the step that is over.
    virtual bool jams(double elapsed) = 0;
    std::vector<Channel> choose(Slot slot, const std::vector<Channel>&) final;

    Plan d_plan;
    double d_fraction;
    Step d_step;
    std::vector<Node> d_nodes;
    std::size_t d_awake;
    std::size_t d_informed_awake = 1;
    std::vector<double> d_figures;
};

} // namespace gr::epicast
