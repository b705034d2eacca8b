// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the tables of docs/simulation.md that set measured growth beside the paper's
// bounds.
#include "sim/trials.h"
#include "variants.h"

#include <boost/math/statistics/linear_regression.hpp>
#include <fmt/format.h>

#include <cmath>

using namespace gr::epicast;

namespace
{

constexpr NodeId nodes = 256;
constexpr std::uint64_t trials = 10;

/// Logarithms, for fitting a slope.
struct Curve {
    std::vector<double> x;
    std::vector<double> y;

    void add(double at, double value)
    {
        x.push_back(std::log(at));
        y.push_back(std::log(value));
    }
    double slope() const
    {
        return boost::math::statistics::simple_ordinary_least_squares(x, y).second;
    }
};

struct Means {
    double slots = 0;
    double max_cost = 0;
};

Means measure(ProtocolSettings settings, double budget)
{
    JammerSettings jammer;
    jammer.strategy = &strategies::keep_awake;
    jammer.budget = settings.budget_bound = static_cast<std::uint64_t>(budget);
    settings.nodes = nodes;
    Means means;
    run_trials({Plan(settings), jammer, Engine::statistical}, {1, 0, trials},
               [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                   if (run.outcome != Outcome::success)
                       throw std::runtime_error("a broadcast failed");
                   std::uint64_t max = 0;
                   for (const NodeResult& node : run.nodes)
                       max = std::max(max, node.cost());
                   means.slots += static_cast<double>(run.slots) / trials;
                   means.max_cost += static_cast<double>(max) / trials;
               });
    return means;
}

void budget_table()
{
    fmt::print("| Variant | Time slope | Cost slope | Slope of cost / √lg T | Slots at T "
               "= 1e15 | Cost at T = 1e15 |\n"
               "|---|--:|--:|--:|--:|--:|\n");
    for (const ProtocolSettings& settings : five_variants(8, 8)) {
        Curve time;
        Curve cost;
        Curve cost_without_log;
        Means means;
        for (int tenths = 90; tenths <= 150; ++tenths) {
            const double budget = std::pow(10, tenths / 10.0);
            means = measure(settings, budget);
            time.add(budget, means.slots);
            cost.add(budget, means.max_cost);
            cost_without_log.add(budget, means.max_cost / std::sqrt(std::log2(budget)));
        }
        fmt::print("| {} | {:.3f} | {:.3f} | {:.3f} | {:.2g} | {:.2g} |\n",
                   Plan(settings).variant(), time.slope(), cost.slope(),
                   cost_without_log.slope(), means.slots, means.max_cost);
    }
}

void channel_table()
{
    fmt::print("\n| C | MultiCast(C) slots at T = 1e12 | Cost |\n|--:|--:|--:|\n");
    Curve time;
    ProtocolSettings settings;
    for (Channel channels = 1; channels <= nodes / 2; channels *= 2) {
        settings.channels = channels;
        const Means means = measure(settings, 1e12);
        time.add(static_cast<double>(channels), means.slots);
        fmt::print("| {} | {:.3g} | {:.3g} |\n", channels, means.slots, means.max_cost);
    }
    fmt::print("\nSlope of time against C: {:.3f}\n", time.slope());
}

} // namespace

int main()
{
    budget_table();
    channel_table();
}
