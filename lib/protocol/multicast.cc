// SPDX-License-Identifier: GPL-3.0-or-later
// MultiCast and MultiCast(C): Figures 2 and 5 of Chen and Zheng (arXiv:1904.06328).
// Figure 5 only turns each slot into a round of n/(2C) slots, and acts in the one that
// holds the chosen channel. StepList and ActionSampler do that for every algorithm.
#include "protocol/algorithm.h"

namespace gr::epicast
{
namespace
{

class MultiCast final : public Algorithm
{
    Traits traits() const override { return {"MultiCast", /*has_fast_engines=*/true}; }

    void apply_profile(ProtocolSettings& s) const override
    {
        const bool paper = s.profile == Profile::paper;
        s.a = s.a.value_or(paper ? 1 : 12);
        s.first_iteration = s.first_iteration.value_or(paper ? 6 : 2);
    }

    void add_steps(const ProtocolSettings& s, StepList& steps) const override
    {
        const double lg_n = std::log2(s.nodes);
        for (unsigned i = *s.first_iteration;; ++i) {
            Step iteration{Step::Kind::iteration, i};
            iteration.rounds = at_least(*s.a * i * std::pow(4.0, i) * lg_n * lg_n);
            iteration.width = half_of(s.nodes);
            iteration.p = std::pow(0.5, i);
            // N_n < R_i / 2^(i+1)
            iteration.thresholds.max_noise = less_than(iteration.rp() / 2);
            if (!steps.append(iteration))
                return;
        }
    }

    Action slot_rule(const Step&, bool informed, unsigned coin) const override
    {
        if (coin == 1)
            return Action::listen;
        return informed ? Action::send_message : Action::idle;
    }

    void feedback_rule(NodeStatus& node, const Step&, Heard feedback) const override
    {
        if (feedback == Heard::message)
            node.informed = true;
    }

    void end_of_step_rule(NodeStatus& node,
                          ThresholdTests tests,
                          const Step&,
                          const ProtocolSettings&) const override
    {
        node.halted = tests.quiet;
    }
};

} // namespace

const Algorithm* algorithms::multicast()
{
    static const MultiCast algorithm;
    return &algorithm;
}

} // namespace gr::epicast
