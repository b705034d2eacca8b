// SPDX-License-Identifier: GPL-3.0-or-later
// MultiCastConfirmed, which is ours and not the paper's. docs/confirmed.md has the proof.
#include "protocol/confirmed.h"

#include <utility>

namespace gr::epicast
{

namespace
{

class MultiCastConfirmed final : public Algorithm
{
    Traits traits() const override
    {
        return {"MultiCastConfirmed", /*has_fast_engines=*/true, /*repeats=*/false,
                /*halts=*/true,       /*has_helpers=*/false,     /*confirms=*/true};
    }

    void apply_profile(ProtocolSettings& s) const override
    {
        s.failure_probability =
            s.failure_probability.value_or(default_failure_probability);
    }

    void add_steps(const ProtocolSettings& s, StepList& steps) const override
    {
        const ConfirmedConstants c = confirmed_constants(s);
        for (unsigned i = 1;; ++i) {
            Step iteration = confirmed_iteration(s, i, c.first_rounds);
            iteration.thresholds.low = c.low;
            iteration.thresholds.high = c.high;
            iteration.thresholds.max_noise = less_than(iteration.rp() / 2);
            iteration.thresholds.max_non_silence =
                most_that_shows_desertion(s, iteration);
            if (!steps.append(iteration))
                return;
        }
    }

    Action slot_rule(const Step&, bool informed, unsigned coin) const override
    {
        if (coin == 1)
            return Action::listen;
        return informed ? Action::send_message : Action::send_beacon;
    }

    void feedback_rule(NodeStatus& node, const Step&, Heard feedback) const override
    {
        if (feedback == Heard::message)
            node.informed = true;
    }

    void end_of_step_rule(NodeStatus& node,
                          ThresholdTests tests,
                          const Step& step,
                          const ProtocolSettings&) const override
    {
        std::uint64_t& total = node.variables[confirmed_total];
        std::uint64_t& streak = node.variables[confirmed_streak];
        const bool had_evidence = total >= step.thresholds.low;
        total += tests.messages;
        streak = (tests.heard_beacon ? 0 : streak) + tests.messages_since_beacon;

        const bool is_well_ahead = streak >= step.thresholds.high;
        const bool others_had_a_quiet_step =
            had_evidence && tests.quiet && !tests.heard_beacon;
        const bool others_have_left = tests.deserted && !tests.heard_beacon;
        node.halted = node.informed &&
                      (is_well_ahead || others_had_a_quiet_step || others_have_left);
        node.confirmed = node.halted && total >= step.thresholds.low;
    }
};

} // namespace

const Algorithm* algorithms::confirmed()
{
    static const MultiCastConfirmed algorithm;
    return &algorithm;
}

} // namespace gr::epicast
