// SPDX-License-Identifier: GPL-3.0-or-later
// MultiCastCore: Figure 1 of Chen and Zheng (arXiv:1904.06328).
#include "protocol/algorithm.h"

namespace gr::epicast
{
namespace
{

class MultiCastCore final : public Algorithm
{
    Traits traits() const override
    {
        return {"MultiCastCore", /*has_fast_engines=*/true, /*repeats=*/true};
    }

    // The paper asks for a large enough a. This one gives the practical profile's Rp².
    void apply_profile(ProtocolSettings& s) const override
    {
        s.a = s.a.value_or(s.profile == Profile::paper ? 512 * 256 : 512);
    }

    void add_steps(const ProtocolSettings& s, StepList& steps) const override
    {
        const double t_hat = std::max<std::uint64_t>(s.budget_bound, s.nodes);
        Step iteration{Step::Kind::iteration, 1};
        iteration.rounds = at_least(*s.a * std::log2(t_hat)); // R = a lg T̂
        iteration.width = half_of(s.nodes);
        iteration.p = s.profile == Profile::paper ? 1.0 / 64 : 1.0 / 4;
        iteration.thresholds.max_noise = less_than(iteration.rp() / 2); // N_n < R/128
        steps.append(iteration);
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

const Algorithm* algorithms::core()
{
    static const MultiCastCore algorithm;
    return &algorithm;
}

} // namespace gr::epicast
