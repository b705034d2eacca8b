// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the slot model's tables of docs/confirmed.md.
// Usage: bench_engine_confirmed [time | safety | cost]; with none, all three.
#include "protocol/confirmed.h"
#include "attacks.h"
#include "sim/qa_audit.h"

#include <boost/math/statistics/linear_regression.hpp>
#include <fmt/format.h>

using namespace gr::epicast;

namespace
{

constexpr std::uint64_t seed = 20190622;

Plan plan_of(NodeId nodes,
             const Algorithm* algorithm = algorithms::confirmed(),
             std::optional<double> epsilon = std::nullopt)
{
    ProtocolSettings settings;
    settings.nodes = nodes;
    settings.algorithm = algorithm;
    settings.failure_probability = epsilon;
    return Plan(settings);
}

struct Means {
    double slots = 0;
    double cost = 0; ///< of the busiest node
    Slot longest = 0;
};

Means means_of(const Experiment& experiment, std::uint64_t trials)
{
    Means means;
    run_trials(experiment, {seed, 0, trials},
               [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                   std::uint64_t cost = 0;
                   for (const NodeResult& node : run.nodes)
                       cost = std::max(cost, node.cost());
                   means.slots +=
                       static_cast<double>(run.slots) / static_cast<double>(trials);
                   means.cost += static_cast<double>(cost) / static_cast<double>(trials);
                   means.longest = std::max(means.longest, run.slots);
               });
    return means;
}

void time_table()
{
    fmt::print("| n | `low` | `high` | R₁ | Mean slots | MultiCast's "
               "|\n|--:|--:|--:|--:|--:|--:|\n");
    double worst_mean = 0, worst_run = 0;
    for (NodeId nodes = 2; nodes <= 128; ++nodes) {
        const Plan plan = plan_of(nodes);
        const bool is_listed = (nodes & (nodes - 1)) == 0;
        const Means means = means_of({plan, {}}, is_listed ? 2000 : 100);
        const auto multicast =
            static_cast<double>(plan_of(nodes, algorithms::multicast()).step(0).end);
        worst_mean = std::max(worst_mean, means.slots / multicast);
        worst_run = std::max(worst_run, static_cast<double>(means.longest) / multicast);
        const EvidenceCounts c = evidence_counts(plan.settings());
        if (is_listed)
            fmt::print("| {} | {} | {} | {} | {:.0f} | {} |\n", nodes, c.low, c.high,
                       first_rounds(plan.settings()), means.slots, multicast);
    }
    fmt::print("At most {:.2f} of MultiCast's on average, and {:.2f} in any run.\n\n",
               worst_mean, worst_run);
}

std::vector<Attack> every_attack_on(const Plan& plan)
{
    std::vector<Attack> attacks = adaptive_attacks_on(plan);
    const std::uint64_t budget = attacks.front().jammer.budget.value_or(0);
    for (const Attack& attack : attacks_on(plan))
        if (attack.jammer.budget == budget)
            attacks.push_back(attack);
    // Her budget lasts for two steps.
    const auto busy_cells =
        static_cast<std::uint64_t>(3 * plan.nodes() * plan.step(0).rp());
    for (const double fraction : {0.9, 0.97, 1.0})
        attacks.push_back({fmt::format("reactive, fraction {}", fraction),
                           {&strategies::reactive, busy_cells, fraction}});
    return attacks;
}

/// Early halts, and runs with false evidence.
std::pair<std::uint64_t, std::uint64_t> count_errors(const Experiment& experiment,
                                                     std::uint64_t trials)
{
    std::pair<std::uint64_t, std::uint64_t> errors;
    run_in_order({seed, 0, trials}, experiment.plan.nodes(),
                 [&](std::uint64_t trial, const std::atomic<bool>*) {
                     return
                         [&, found = audit(experiment, trial_seed(seed, trial), false)] {
                             errors.first += found.early_halt ? 1 : 0;
                             errors.second += found.false_evidence ? 1 : 0;
                             return true;
                         };
                 });
    return errors;
}

void safety_table()
{
    fmt::print("| n | ε | Jammers | Runs of each | Most early halts | Most false "
               "evidence |\n|--:|--:|---|--:|--:|--:|\n");
    for (const NodeId nodes : {3, 6, 16}) {
        std::tuple<std::uint64_t, std::uint64_t, std::size_t> worst;
        for (const double epsilon : {1e-1, 1e-2, 1e-3}) {
            const Plan plan = plan_of(nodes, algorithms::confirmed(), epsilon);
            const std::vector<Attack> attacks = every_attack_on(plan);
            const std::uint64_t trials = epsilon < 5e-3 ? 3000 : 1000;
            std::pair<std::uint64_t, std::uint64_t> most;
            for (std::size_t index = 0; index < attacks.size(); ++index) {
                const auto [halts, evidence] = count_errors(
                    {plan, attacks[index].jammer, Engine::reference}, trials);
                most = {std::max(most.first, halts), std::max(most.second, evidence)};
                worst = std::max(worst, {halts, evidence, index});
            }
            fmt::print("| {} | {:g} | all {} | {} | {} | {} |\n", nodes, epsilon,
                       attacks.size(), trials, most.first, most.second);
        }
        const Plan plan = plan_of(nodes);
        const Attack attack = every_attack_on(plan)[std::get<2>(worst)];
        const auto [halts, evidence] =
            count_errors({plan, attack.jammer, Engine::reference}, 100'000);
        fmt::print("| {} | 1e-9 | {} | 100000 | {} | {} |\n", nodes, attack.name, halts,
                   evidence);
        std::fflush(stdout);
    }
    fmt::print("\n");
}

/// Over whole powers of four, as the cost rises in steps.
double cost_slope(JammerSettings jammer,
                  Engine engine,
                  double first_budget,
                  unsigned powers_of_four)
{
    std::vector<double> budgets, costs;
    for (unsigned k = 0; k < 4 * powers_of_four; ++k) {
        jammer.budget = static_cast<std::uint64_t>(first_budget * std::pow(4, k / 4.0));
        budgets.push_back(std::log(static_cast<double>(jammer.budget.value_or(0))));
        costs.push_back(std::log(means_of({plan_of(16), jammer, engine},
                                          engine == Engine::statistical ? 50 : 2)
                                     .cost));
    }
    return boost::math::statistics::simple_ordinary_least_squares(budgets, costs).second;
}

void cost_table()
{
    for (const Algorithm* algorithm :
         {algorithms::confirmed(), algorithms::multicast()}) {
        const Plan plan = plan_of(16, algorithm);
        std::pair<double, std::string> worst;
        for (Attack attack : every_attack_on(plan)) {
            attack.jammer.budget = 1'000'000;
            if (attack.jammer.strategy != &strategies::reactive)
                worst = std::max(worst,
                                 {means_of({plan, attack.jammer}, 10).cost, attack.name});
        }
        fmt::print("{} at n = 16, T = 1e6: {:.0f} under {}\n", plan.variant(),
                   worst.first, worst.second);
    }
    for (const double fraction : {1.0, 0.85})
        fmt::print("Slope under uniform, fraction {}: {:.3f}\n", fraction,
                   cost_slope({&strategies::uniform, 0, fraction}, Engine::statistical,
                              1e5, 16));
    fmt::print("Slope under split: {:.3f}\n",
               cost_slope({&strategies::split}, Engine::reference, 3e4, 5));

    for (const NodeId nodes : {2, 3, 6, 16}) {
        const Plan plan = plan_of(nodes);
        double least = HUGE_VAL;
        for (const Attack& attack : every_attack_on(plan)) {
            for (std::uint64_t trial = 0;
                 trial < 100 && attack.jammer.strategy != &strategies::reactive; ++trial)
                if (const Audit found = audit({plan, attack.jammer, Engine::reference},
                                              trial_seed(seed, trial), true);
                    found.lone_node_cost > 0)
                    least =
                        std::min(least, static_cast<double>(found.lone_jammer_cost) /
                                            static_cast<double>(found.lone_node_cost));
        }
        const Step step = plan.step(4);
        fmt::print(
            "n = {}: she paid at least {:.2f} of a lone node's cost; for a straggler it "
            "would be {:.2f}\n",
            nodes, least,
            static_cast<double>((step.thresholds.max_non_silence + 1) * step.width) /
                step.p / (2 * step.rp()));
    }
}

} // namespace

int main(int argc, char** argv)
{
    const std::string only = argc > 1 ? argv[1] : "";
    for (const auto& [name, print] : {std::pair("time", &time_table),
                                      {"safety", &safety_table},
                                      {"cost", &cost_table}})
        if (only.empty() || only == name)
            print();
}
