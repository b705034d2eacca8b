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
        const EvidenceCounts counts = evidence_counts(s);
        const auto append = [&](Step step, unsigned fragments) {
            step.thresholds.low = counts.low;
            step.thresholds.high = counts.high;
            step.thresholds.max_noise = less_than(step.rp() / 2);
            step.thresholds.max_non_silence = most_that_shows_desertion(s, step);
            step.thresholds.max_fragments = fragments;
            return steps.append(step);
        };
        std::uint64_t rounds_of_first = 0;
        for (const Checkpoint& part : checkpoints(s)) {
            rounds_of_first += part.rounds;
            if (!append(confirmed_iteration(s, 1, part.rounds), part.fragments))
                return;
        }
        for (unsigned i = 2;
             append(confirmed_iteration(s, i, rounds_of_first), s.max_fragments);)
            ++i;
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
                          const ProtocolSettings& s) const override
    {
        const auto [low, high] =
            node.fragments == 1
                ? EvidenceCounts{step.thresholds.low, step.thresholds.high}
                : evidence_counts(s, node.fragments);
        std::uint64_t& total = node.variables[confirmed_total];
        std::uint64_t& streak = node.variables[confirmed_streak];
        const bool had_evidence = step.i > 1 && total >= low;
        total += tests.messages;
        streak = (tests.heard_beacon ? 0 : streak) + tests.messages_since_beacon;

        const bool is_well_ahead = streak >= high;
        const bool others_had_a_quiet_step =
            had_evidence && tests.quiet && !tests.heard_beacon;
        const bool others_have_left = tests.deserted && !tests.heard_beacon;
        node.halted = node.informed && node.fragments <= step.thresholds.max_fragments &&
                      (is_well_ahead || others_had_a_quiet_step || others_have_left);
        node.confirmed = node.halted && total >= low;
    }

    // The streak and not the total, so that a node that is heard but deaf prevents it.
    bool has_evidence(const NodeStatus& node, const ProtocolSettings& s) const override
    {
        return node.variables[confirmed_streak] >= evidence_counts(s, node.fragments).low;
    }
};

} // namespace

const Algorithm* algorithms::confirmed()
{
    static const MultiCastConfirmed algorithm;
    return &algorithm;
}

} // namespace gr::epicast
