// SPDX-License-Identifier: GPL-3.0-or-later
// MultiCastAdv and MultiCastAdv(C): Figures 4 and 6 of Chen and Zheng (arXiv:1904.06328).
#include "protocol/multicast_adv.h"

#include <utility>

namespace gr::epicast
{
namespace
{

class MultiCastAdv final : public Algorithm
{
    void add_steps(const ProtocolSettings& s, StepList& steps) const override
    {
        const AdvConstants c = adv_constants(s);
        const unsigned lg_c = s.channels ? 63U - __builtin_clzll(*s.channels) : ~0U;
        for (unsigned i = *s.first_iteration;; ++i) {
            const unsigned last_phase = std::min(i - 1, lg_c);
            for (unsigned j = 0; j <= last_phase; ++j) {
                Step one{Step::Kind::adv_step1, i, j};
                one.rounds = at_least(*s.b * std::pow(i, c.epoch_power) *
                                      std::exp2(2 * *s.alpha * (i - j)));
                one.width = Channel{1} << std::min(j, 62U);
                one.p = std::exp2(-*s.alpha * (i - j)) / 2;

                Step two = one;
                two.kind = Step::Kind::adv_step2;
                two.has_beacons = true;
                two.closes_epoch = j == last_phase;
                two.thresholds.min_messages = at_least(c.min_messages * two.rp() * two.p);
                two.thresholds.min_silence = at_least(c.min_silence * two.rp());
                two.thresholds.max_frames = // Figure 6 drops this bound in phase lg C
                    j == lg_c ? two.rounds : at_most(c.max_frames * two.rp() * two.p);
                two.thresholds.max_noise = at_most(c.max_noise * two.rp());
                if (!steps.append(one) || !steps.append(two))
                    return;
            }
        }
    }

    Action slot_rule(const Step& step, bool informed, unsigned coin) const override
    {
        if (step.kind == Step::Kind::adv_step1)
            return informed ? Action::send_message : Action::listen;
        if (coin == 1)
            return Action::listen;
        return informed ? Action::send_message : Action::send_beacon;
    }

    void feedback_rule(NodeStatus& node, const Step& step, Heard feedback) const override
    {
        if (step.kind == Step::Kind::adv_step1 && feedback == Heard::message)
            node.informed = true;
    }

    void end_of_step_rule(NodeStatus& node,
                          ThresholdTests tests,
                          const Step& step,
                          const ProtocolSettings& s) const override
    {
        if (step.kind == Step::Kind::adv_step1)
            return;
        const AdvConstants c = adv_constants(s);
        auto& [i_hat, j_hat, noise_exceeded] = node.variables;
        if (tests.heard_message)
            node.informed = true;
        if (node.informed && !node.helper && tests.good_phase) {
            node.helper = true;
            i_hat = step.i;
            j_hat = step.j;
        }
        if (node.helper && step.i - i_hat >= at_least(c.wait)) {
            if (step.j + c.quiet_span >= j_hat && step.j <= j_hat + c.quiet_span)
                noise_exceeded = noise_exceeded || !tests.quiet;
            if (step.closes_epoch) // the paper's loop looks at `halt` only between epochs
                node.halted = !std::exchange(noise_exceeded, false);
        }
    }

    void apply_profile(ProtocolSettings& s) const override
    {
        s.b = s.b.value_or(s.profile == Profile::paper ? 1 : 120);
        s.alpha = s.alpha.value_or(default_alpha);
        s.first_iteration = s.first_iteration.value_or(1);
    }

    Traits traits() const override
    {
        return {"MultiCastAdv", /*has_fast_engines=*/true, /*repeats=*/false,
                /*halts=*/true, /*has_helpers=*/true};
    }
};

} // namespace

const Algorithm* algorithms::adv()
{
    static const MultiCastAdv algorithm;
    return &algorithm;
}

} // namespace gr::epicast
