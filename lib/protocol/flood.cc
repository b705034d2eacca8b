// SPDX-License-Identifier: GPL-3.0-or-later
// The baseline, which is not in the paper: step one of MultiCastAdv with p = 1 on n/2
// channels, for as long as the slot counter allows.
#include "protocol/algorithm.h"

namespace gr::epicast
{
namespace
{

class Flood final : public Algorithm
{
    Traits traits() const override
    {
        return {"Flood", /*has_fast_engines=*/true, /*repeats=*/false, /*halts=*/false};
    }

    void add_steps(const ProtocolSettings& s, StepList& steps) const override
    {
        Step step{Step::Kind::adv_step1, 1, 0, max_plan_slots / 2, half_of(s.nodes), 1};
        while (step.rounds >= 1 && !steps.append(step))
            step.rounds /= 2;
    }

    Action slot_rule(const Step&, bool informed, unsigned) const override
    {
        return informed ? Action::send_message : Action::listen;
    }

    void feedback_rule(NodeStatus& node, const Step&, Heard feedback) const override
    {
        if (feedback == Heard::message)
            node.informed = true;
    }

    void end_of_step_rule(NodeStatus&,
                          ThresholdTests,
                          const Step&,
                          const ProtocolSettings&) const override
    {
    }
};

} // namespace

const Algorithm* algorithms::flood()
{
    static const Flood algorithm;
    return &algorithm;
}

} // namespace gr::epicast
