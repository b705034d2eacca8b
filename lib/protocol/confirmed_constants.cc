// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/confirmed.h"

#include "protocol/expected_counts.h"

namespace gr::epicast
{

namespace
{

/// No plan has more iterations, as each is four times as long as the last.
constexpr double max_iterations = 32;
constexpr unsigned max_checkpoints = 8;
/// That some node reaches `high` while another lacks `low`. It costs energy, never
/// safety.
constexpr double chance_of_a_straggler = 1e-4;
/// That a given node needs a second iteration when nobody jams.
constexpr double chance_of_a_second_step = 1e-5;

/// Half of ε goes to the count of messages, and half to silence.
double half_epsilon(const ProtocolSettings& s)
{
    return s.failure_probability.value_or(default_failure_probability) / 2;
}

/// -ln of the chance that is allowed to one node in one step, of mistaking a full network
/// for a deserted one.
double desertion_exponent(const ProtocolSettings& s)
{
    const double steps = max_iterations + (s.max_fragments > 1 ? max_checkpoints : 0);
    return std::log(s.nodes * steps / half_epsilon(s));
}

/// The mean number of listens that are not silent while all are awake. Jamming only adds
/// to it.
double mean_non_silence(const ProtocolSettings& s, const Step& step)
{
    return step.rp() * (1 - chance_of_no_sender(step, s.nodes - 1.0));
}

/// Long enough that a step's means are exact.
constexpr double sample_rounds = 1 << 20U;

Step sample_iteration(const ProtocolSettings& s)
{
    return confirmed_iteration(s, 1, static_cast<std::uint64_t>(sample_rounds));
}

/// The fewest rounds in which hearing nothing shows that the others have left.
std::uint64_t rounds_to_hear_anything(const ProtocolSettings& s)
{
    return at_least(desertion_exponent(s) / mean_non_silence(s, sample_iteration(s)) *
                    sample_rounds) +
           1;
}

/// The chance that a random fragment is new to a node that holds so many.
double chance_of_new_fragment(unsigned held)
{
    return 1 - static_cast<double>(held) / coded_fragments;
}

/// The least m for which one node hears m messages, before another has k fragments, with
/// a chance under `chance`. Every z gives a bound; this takes the best on a grid.
std::uint64_t messages_to_outrun(unsigned k, double chance)
{
    if (k == 1)
        return at_least(-std::log2(chance));
    double best = HUGE_VAL;
    for (unsigned percent = 1; percent < 100; ++percent) {
        const double z = 1 + chance_of_new_fragment(k - 1) * percent / 100;
        double product = 1;
        for (unsigned held = 0; held < k; ++held)
            product *= 1 - (z - 1) / chance_of_new_fragment(held);
        best = std::min(best, -(std::log(chance) + std::log(product)) / std::log(z));
    }
    return at_least(best);
}

} // namespace

EvidenceCounts evidence_counts(const ProtocolSettings& s, unsigned fragments)
{
    const double n = s.nodes;
    // In a pair, a message can only have come from the other node.
    const std::uint64_t low =
        s.nodes == 2
            ? 1
            : messages_to_outrun(fragments, half_epsilon(s) / ((n - 1) * (n - 1)));
    // Two nodes hear a message equally often, so their race is one of fair coins.
    const std::uint64_t high = first_where(low, 10 * low + 100, [&](std::uint64_t count) {
        const auto race = BinomialCount::of(static_cast<double>(count + low - 1), 0.5);
        return (n * n + 100) * race.chance_at_most(low - 1) <= chance_of_a_straggler;
    });
    return {low, high};
}

std::uint64_t first_rounds(const ProtocolSettings& s, unsigned fragments)
{
    const double n = s.nodes;
    const Step one = sample_iteration(s);
    const double stretch = static_cast<double>(one.rounds) / sample_rounds;
    const double q = expected_counts(one, stretch, true, {n - 1, 0}, 0).messages.mean;

    // The spread takes ln(n)/q rounds to reach most nodes, as many to reach the last, and
    // a lookahead for each relay on the way.
    const double delay = static_cast<double>(s.lookahead) / stretch;
    const double spread =
        2 * std::log(n) / q + delay * (1 + std::log(n - 1) / std::log(2 + q * delay));

    const std::uint64_t high = evidence_counts(s, fragments).high;
    const std::uint64_t counting =
        first_where(high, 1000 * high, [&](std::uint64_t rounds) {
            const auto messages =
                BinomialCount::of(static_cast<double>(rounds) * stretch, q / stretch);
            return messages.chance_at_most(high - 1) <= chance_of_a_second_step;
        });
    return std::max(counting + at_least(spread + frames_to_collect(s, fragments) / q),
                    rounds_to_hear_anything(s));
}

/// Fitted to the reference engine: many frames that a node hears repeat a fragment.
double frames_to_collect(const ProtocolSettings& s, unsigned fragments)
{
    const double frames_each =
        s.nodes == 2 ? 1 : std::min(1.5 + std::log2(s.nodes) / 4, 2.75);
    double frames = 0;
    for (unsigned held = 1; held < fragments; ++held)
        frames += frames_each / chance_of_new_fragment(held);
    return frames + 3 * std::sqrt(frames);
}

std::vector<Checkpoint> checkpoints(const ProtocolSettings& s)
{
    std::vector<Checkpoint> parts{{first_rounds(s), 1}};
    if (s.max_fragments == 1)
        return parts;
    const std::uint64_t shortest = rounds_to_hear_anything(s);
    std::uint64_t elapsed = parts[0].rounds;
    const std::uint64_t rest = first_rounds(s, s.max_fragments) - elapsed;
    const auto count = static_cast<unsigned>(std::clamp<std::uint64_t>(
        rest / (2 * shortest), 1, std::min(max_checkpoints, s.max_fragments - 1)));
    for (unsigned part = 1; part <= count; ++part) {
        const unsigned fragments = 1 + (s.max_fragments - 1) * part / count;
        const std::uint64_t end =
            std::max(first_rounds(s, fragments), elapsed + shortest);
        parts.push_back({end - elapsed, fragments});
        elapsed = end;
    }
    return parts;
}

/// With fewer than n/2 channels it lowers p, and does not spread a round over several
/// slots as the paper does. Within such a round a jammer would see who can no longer
/// listen.
Step confirmed_iteration(const ProtocolSettings& s,
                         unsigned i,
                         std::uint64_t rounds_of_first)
{
    Step iteration{Step::Kind::iteration, i};
    iteration.width = std::min(half_of(s.nodes), s.channels.value_or(never));
    const double stretch =
        static_cast<double>(half_of(s.nodes)) / static_cast<double>(iteration.width);
    iteration.rounds =
        at_least(static_cast<double>(rounds_of_first) * std::pow(4.0, i - 1) * stretch);
    iteration.p = std::pow(0.5, i) / stretch;
    iteration.has_beacons = true;
    return iteration;
}

/// By Chernoff's bound, a count of mean μ is at most k with a chance under e^-μ (eμ/k)^k.
std::uint64_t most_that_shows_desertion(const ProtocolSettings& s, const Step& step)
{
    const double mean = mean_non_silence(s, step);
    return first_where(1, at_least(mean) + 1,
                       [&](std::uint64_t count) {
                           const auto k = static_cast<double>(count);
                           return mean - k - k * std::log(mean / k) <
                                  desertion_exponent(s);
                       }) -
           1;
}

} // namespace gr::epicast
