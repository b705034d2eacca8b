// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/epidemic.h"

#include "base/random.h"
#include "sim/step_group.h"

#include <numeric>

namespace gr::epicast
{
namespace
{

/// One round's chance of informing. All listeners depend on the same senders, so first
/// some channel must carry a lone, unjammed frame; only then is each on its own.
struct InformProbability {
    InformProbability(const Step& step,
                      std::uint64_t senders,
                      std::uint64_t uninformed,
                      std::uint64_t beaconing,
                      double jammed)
    {
        const auto k = static_cast<double>(senders);
        const auto width = static_cast<double>(step.width);
        const double frames =
            (1 - jammed) * k * step.p *
            chance_of_no_sender(step, k + static_cast<double>(beaconing) - 1);
        if (frames <= 0)
            return;
        const double max_frames = std::min(k, width);
        const double any_frame = chance_of_any(max_frames, frames / max_frames);
        each = step.p * frames / width / any_frame;
        any = any_frame * chance_of_any(static_cast<double>(uninformed), each);
    }

    double each = 0; ///< for one listener, in a round with a frame
    double any = 0;
};

} // namespace

Slot relay_delay(const Plan& plan, const Step& step)
{
    return (plan.settings().lookahead + step.round_slots / 2) / step.round_slots *
           step.round_slots;
}

Epidemic::Epidemic(const Plan& plan,
                   const Schedule& schedule,
                   const Step& step,
                   std::uint64_t senders,
                   Sampler& sampler)
    : d_schedule(schedule), d_step(step), d_sampler(sampler),
      d_relay_delay(relay_delay(plan, step)), d_now(step.start),
      d_end(std::min(step.idle_from(), plan.limit())), d_senders(senders)
{
}

Epidemic::Interval Epidemic::next(std::uint64_t uninformed)
{
    for (; !d_joining.empty() && d_joining.front().first <= d_now; d_joining.pop_front())
        d_senders += d_joining.front().second;
    const Slot from = d_now;
    const Slot until =
        d_joining.empty() ? d_end : std::min(d_end, d_joining.front().first);
    const Slot round = d_step.round_slots;
    const std::uint64_t rounds = (until - from) / round;
    const auto free_within = [&](std::uint64_t count) {
        return free_cells(d_schedule, d_step, from, from + count * round);
    };
    d_now = until;

    // The first round with a free cell gives the rate. Time then runs in free cells, so
    // the wait stretches and shrinks with the jamming that follows.
    const std::uint64_t open =
        first_where(0, rounds, [&](std::uint64_t r) { return free_within(r + 1) > 0; });
    if (uninformed == 0 || open == rounds)
        return {from, until, d_senders};
    const auto free = static_cast<double>(free_within(open + 1));
    std::uint64_t beaconing = 0; // all but the listener itself
    if (d_step.has_beacons)
        beaconing = std::accumulate(
            d_joining.begin(), d_joining.end(), uninformed - 1,
            [](std::uint64_t sum, const auto& late) { return sum + late.second; });
    const InformProbability probabilities(d_step, d_senders, uninformed, beaconing,
                                          1 - free / static_cast<double>(round) /
                                                  static_cast<double>(d_step.channels));
    if (probabilities.any <= 0)
        return {from, until, d_senders};
    const double wait = geometric(probabilities.any, d_sampler.bits()) * free;
    const std::uint64_t hit = first_where(open, rounds, [&](std::uint64_t r) {
        return static_cast<double>(free_within(r + 1)) > wait;
    });
    if (hit == rounds)
        return {from, until, d_senders};

    d_now = from + (hit + 1) * round;
    const std::uint64_t informed =
        d_sampler.positive_binomial(uninformed, probabilities.each);
    d_joining.emplace_back(d_now + d_relay_delay, informed);
    return {from, d_now, d_senders, informed};
}

} // namespace gr::epicast
