// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/confirmed.h"
#include "protocol/node_state.h"
#include "testing/qa.h"

#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

ProtocolSettings confirmed_network(NodeId nodes, std::optional<Channel> channels = {})
{
    return {nodes, channels, algorithms::confirmed()};
}

/// P(Binomial(tries, chance) <= most), term by term.
double binomial_tail(std::uint64_t tries, double chance, std::uint64_t most)
{
    const auto n = static_cast<double>(tries);
    double sum = 0, log_term = n * std::log1p(-chance);
    for (std::uint64_t k = 0; k <= most; ++k) {
        sum += std::exp(log_term);
        log_term += std::log((n - k) / (k + 1.0) * chance / (1 - chance));
    }
    return sum;
}

using Listens = std::vector<std::pair<Heard, std::uint64_t>>;

/// The status of node 1 of 16 after steps in which it heard these.
NodeStatus after(const std::vector<Listens>& steps, Slot join = 0)
{
    const Plan plan(confirmed_network(16));
    NodeState node(plan, 1, RandomStream(1, 1), join);
    for (const Listens& step : steps) {
        for (const auto& [heard, count] : step)
            for (std::uint64_t k = 0; k < count; ++k)
                node.hear(node.step().start, heard);
        node.end_step();
    }
    return node.status();
}

} // namespace

QA_TEST(the_constants_meet_the_bounds_of_the_proof)
{
    CPPUNIT_ASSERT(rc::check([] {
        const int n = *rc::gen::inRange(2, 3000);
        ProtocolSettings settings =
            confirmed_network(n, *rc::gen::inRange<Channel>(1, 2000));
        const double epsilon = std::pow(10.0, -*rc::gen::inRange(1, 31));
        settings.failure_probability = epsilon;
        const Plan plan(settings);
        const Thresholds first = plan.step(0).thresholds;
        RC_ASSERT(n == 2 ||
                  std::pow(n - 1, 2) * std::exp2(-static_cast<double>(first.low)) <=
                      epsilon / 2);
        RC_ASSERT(1.0 * n * n *
                      binomial_tail(first.high + first.low - 1, 0.5, first.low - 1) <=
                  1e-4);
        double desertion = 0;
        for (std::uint64_t index = 0; index < plan.step_count(); ++index) {
            const Step step = plan.step(index);
            RC_ASSERT(step.round_slots == 1U);
            const double busy = -std::expm1(
                (n - 1) * std::log1p(-step.p / static_cast<double>(step.width)));
            desertion += n * binomial_tail(step.rounds, step.p * busy,
                                           step.thresholds.max_non_silence);
        }
        RC_ASSERT(desertion <= epsilon / 2);
    }));
}

QA_TEST(fewer_channels_cost_time_and_no_energy)
{
    const Step wide = Plan(confirmed_network(16)).step(2),
               narrow = Plan(confirmed_network(16, 2)).step(2);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        4, static_cast<double>(narrow.rounds) / static_cast<double>(wide.rounds), 0.2);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(wide.rp(), narrow.rp(), 0.05 * wide.rp());
}

QA_TEST(each_way_to_halt_and_each_near_miss)
{
    const Plan plan(confirmed_network(16));
    const Thresholds first = plan.step(0).thresholds, second = plan.step(1).thresholds;
    const auto expect = [](bool halted, bool confirmed, const NodeStatus& node) {
        CPPUNIT_ASSERT_EQUAL(halted, node.halted);
        CPPUNIT_ASSERT_EQUAL(confirmed, node.confirmed);
    };
    const auto message = Heard::message, beacon = Heard::beacon, noise = Heard::noise;
    const std::pair<Heard, std::uint64_t> jammed{noise, 1000};

    // `high` messages since the last beacon, over any steps and through any noise.
    expect(true, true, after({{{beacon, 1}, {message, first.high}, jammed}}));
    expect(true, true,
           after({{{message, 9}, jammed}, {{message, first.high - 9}, jammed}}));
    expect(false, false,
           after({{{message, 1}, {beacon, 1}, {message, first.high - 1}, jammed}}));

    // `low` before a quiet step with no beacon.
    const Listens low{{message, first.low}, jammed};
    expect(true, true, after({low, {{noise, second.max_noise}}}));
    expect(false, false, after({low, {{noise, second.max_noise + 1}}}));
    expect(false, false, after({low, {{beacon, 1}}}));
    expect(false, false,
           after({{{message, first.low - 1}, jammed},
                  {{message, 1}, {noise, second.max_noise}}}));

    // A deserted network, but never without the message, or on part of a step.
    expect(true, false, after({{{message, 1}, {noise, first.max_non_silence - 1}}}));
    expect(false, false, after({{{message, 1}, {noise, first.max_non_silence}}}));
    expect(false, false, after({{}, {}}));
    expect(false, false, after({{{message, 1}}}, 700));
}
