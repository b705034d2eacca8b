// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/rules.h"

#include "base/arithmetic.h"

#include <tuple>

namespace gr::epicast
{
namespace
{

std::uint64_t at_least(double bound)
{
    return static_cast<std::uint64_t>(round_up(bound));
}
std::uint64_t at_most(double bound)
{
    return static_cast<std::uint64_t>(round_down(bound));
}

Standing end_of_census(Standing node,
                       Verdict verdict,
                       const Step& step,
                       const Constants& constants)
{
    if (node.status == Status::uninformed && verdict.heard_message)
        node.status = Status::informed;

    if (node.status == Status::informed && verdict.good_phase) {
        node.status = Status::helper;
        node.helper_epoch = step.i;
        node.helper_phase = step.j;
    }

    if (node.status == Status::helper &&
        static_cast<double>(step.i - node.helper_epoch) >= round_up(constants.wait)) {
        const unsigned distance =
            std::max(step.j, node.helper_phase) - std::min(step.j, node.helper_phase);
        if (distance <= constants.quiet_span && !verdict.quiet)
            node.disturbed = true;
        // A node that has decided to halt still plays out the epoch.
        if (step.closes_epoch) {
            node.halted = !node.disturbed;
            node.disturbed = false;
        }
    }
    return node;
}

} // namespace

Moves moves_in(Step::Kind kind)
{
    constexpr Move listen = Move::listen;
    constexpr Move message = Move::send_message;
    // Uninformed with coin 1 and 2, then informed. Step one's coin has no second side.
    if (kind == Step::Kind::iteration)
        return {{{listen, Move::idle}, {listen, message}}};
    if (kind == Step::Kind::spread)
        return {{{listen, listen}, {message, message}}};
    return {{{listen, Move::send_beacon}, {listen, message}}};
}

bool Standing::operator==(const Standing& other) const
{
    const auto fields = [](const Standing& s) {
        return std::tie(s.status, s.halted, s.disturbed, s.helper_epoch, s.helper_phase);
    };
    return fields(*this) == fields(other);
}

Thresholds thresholds_of(const Step& step, const Constants& constants, bool widest)
{
    const double rp = static_cast<double>(step.rounds) * step.p;
    Thresholds thresholds;
    if (step.kind == Step::Kind::iteration) {
        thresholds.most_noise = at_least(rp / 2) - 1; // noise < Rp/2
    } else if (step.kind == Step::Kind::census) {
        thresholds.least_messages = at_least(constants.least_messages * rp * step.p);
        thresholds.least_silence = at_least(constants.least_silence * rp);
        thresholds.most_frames =
            widest ? step.rounds : at_most(constants.most_frames * rp * step.p);
        thresholds.most_noise = at_most(constants.most_noise * rp);
    }
    return thresholds;
}

Verdict judge(const Counts& counts, const Thresholds& thresholds)
{
    const std::uint64_t messages = counts[Heard::message];
    Verdict verdict;
    verdict.heard_message = messages >= 1;
    verdict.good_phase = messages >= thresholds.least_messages &&
                         counts[Heard::silence] >= thresholds.least_silence &&
                         messages + counts[Heard::beacon] <= thresholds.most_frames;
    verdict.quiet = counts[Heard::noise] <= thresholds.most_noise;
    return verdict;
}

Standing
apply_rule(Standing node, Verdict verdict, const Step& step, const Constants& constants)
{
    switch (step.kind) {
    case Step::Kind::iteration:
        node.halted = verdict.quiet;
        return node;
    case Step::Kind::census:
        return end_of_census(node, verdict, step, constants);
    case Step::Kind::spread:
        break;
    }
    return node;
}

} // namespace gr::epicast
