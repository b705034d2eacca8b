// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/confirmed.h"

#include "protocol/expected_counts.h"

namespace gr::epicast
{

namespace
{

/// No plan has more iterations, as each is four times as long as the last.
constexpr double max_iterations = 32;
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
    return std::log(s.nodes * max_iterations / half_epsilon(s));
}

/// The mean number of listens that are not silent while all are awake. Jamming only adds
/// to it.
double mean_non_silence(const ProtocolSettings& s, const Step& step)
{
    return step.rp() * (1 - chance_of_no_sender(step, s.nodes - 1.0));
}

} // namespace

ConfirmedConstants confirmed_constants(const ProtocolSettings& s)
{
    const double n = s.nodes;
    ConfirmedConstants c{};
    // In a pair, a message can only have come from the other node.
    c.low = s.nodes == 2 ? 1 : at_least(std::log2((n - 1) * (n - 1) / half_epsilon(s)));

    // Two nodes hear a message equally often, so their race is one of fair coins.
    c.high = first_where(c.low, 10 * c.low + 100, [&](std::uint64_t high) {
        const auto race = BinomialCount::of(static_cast<double>(high + c.low - 1), 0.5);
        return (n * n + 100) * race.chance_at_most(c.low - 1) <= chance_of_a_straggler;
    });

    // The spread takes ln(n)/q rounds to reach most nodes, as many to reach the last, and
    // a lookahead for each relay on the way.
    const Step one = confirmed_iteration(s, 1, 1 << 20U);
    const double stretch = static_cast<double>(one.rounds) / (1 << 20U);
    const double q = expected_counts(one, stretch, true, {n - 1, 0}, 0).messages.mean;
    const double delay = static_cast<double>(s.lookahead) / stretch;
    const double spread =
        2 * std::log(n) / q + delay * (1 + std::log(n - 1) / std::log(2 + q * delay));
    const std::uint64_t counting =
        first_where(c.high, 1000 * c.high, [&](std::uint64_t rounds) {
            const auto messages =
                BinomialCount::of(static_cast<double>(rounds) * stretch, q / stretch);
            return messages.chance_at_most(c.high - 1) <= chance_of_a_second_step;
        });
    const double to_hear_anything =
        desertion_exponent(s) / mean_non_silence(s, one) * (1 << 20U);
    c.first_rounds =
        std::max(counting + at_least(spread), at_least(to_hear_anything) + 1);
    return c;
}

/// With fewer than n/2 channels it lowers p, and does not spread a round over several
/// slots as the paper does. Within such a round a jammer would see who can no longer
/// listen.
Step confirmed_iteration(const ProtocolSettings& s,
                         unsigned i,
                         std::uint64_t first_rounds)
{
    Step iteration{Step::Kind::iteration, i};
    iteration.width = std::min(half_of(s.nodes), s.channels.value_or(never));
    const double stretch =
        static_cast<double>(half_of(s.nodes)) / static_cast<double>(iteration.width);
    iteration.rounds =
        at_least(static_cast<double>(first_rounds) * std::pow(4.0, i - 1) * stretch);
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
