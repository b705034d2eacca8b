// SPDX-License-Identifier: GPL-3.0-or-later
// Tests the paper's conjecture: does an adaptive jammer break a variant more often than
// an oblivious one? Prints the table of docs/jammers.md.
#include "attacks.h"
#include "protocol/algorithm.h"
#include "sim/estimate.h"
#include "variants.h"

#include <fmt/format.h>

using namespace gr::epicast;

namespace
{

constexpr std::uint64_t ranking_seed = 1;
constexpr std::uint64_t table_seed = 20190622;

/// As many as take about so many node-slots, unjammed.
std::uint64_t trials_for(const Plan& plan, double node_slots)
{
    const auto each =
        static_cast<double>(estimate(plan, {}).value().slots * plan.nodes());
    return static_cast<std::uint64_t>(std::clamp(node_slots / each, 10.0, 1e4)) / 10 * 10;
}

/// The index of the attack with the most faults, and their number.
std::pair<std::size_t, std::uint64_t>
worst_of(const std::vector<Attack>& attacks, const Plan& plan, std::uint64_t trials)
{
    std::pair<std::size_t, std::uint64_t> worst;
    for (std::size_t index = 0; index < attacks.size(); ++index)
        if (const auto faults =
                count_faults({plan, attacks[index].jammer}, {ranking_seed, 0, trials});
            faults > worst.second)
            worst = {index, faults};
    return worst;
}

/// Steps are halved until adaptive attacks cause faults, as at full length there are none
/// to rank them by.
void print_row(const Plan& plan)
{
    ProtocolSettings settings = plan.settings();
    unsigned shortening = 1;
    std::pair<std::size_t, std::uint64_t> adaptive;
    for (std::uint64_t trials = 1;
         adaptive.second < std::max<std::uint64_t>(3, trials / 100);) {
        (settings.a ? *settings.a : *settings.b) /= 2;
        shortening *= 2;
        const Plan weak(settings);
        trials = std::min<std::uint64_t>(trials_for(weak, 5e5), 300);
        adaptive = worst_of(adaptive_attacks_on(weak), weak, trials);
    }
    const Plan weak(settings);
    const std::uint64_t trials = trials_for(weak, 5e6),
                        full_trials = trials_for(plan, 3e7);
    const std::vector<Attack> oblivious = attacks_on(weak);
    const Attack best_oblivious = oblivious[worst_of(oblivious, weak, trials / 10).first];
    const Attack best_adaptive = adaptive_attacks_on(weak)[adaptive.first];
    const auto percent = [&](const Attack& attack) {
        return 100.0 *
               static_cast<double>(
                   count_faults({weak, attack.jammer}, {table_seed, 0, trials})) /
               static_cast<double>(trials);
    };
    fmt::print("| {} | {} | {} | {} | {:.1f}% | {:.1f}% | {} | {} of {} |\n",
               plan.variant(), plan.nodes(), shortening, trials, percent(best_oblivious),
               percent(best_adaptive), best_adaptive.name,
               count_faults({plan, adaptive_attacks_on(plan)[adaptive.first].jammer},
                            {table_seed, 0, full_trials}),
               full_trials);
    std::fflush(stdout);
}

} // namespace

int main()
{
    fmt::print(
        "| Variant | n | Steps divided by | Runs | Worst oblivious | Worst adaptive | "
        "Which | Her faults at full length |\n|---|--:|--:|--:|--:|--:|---|--:|\n");
    for (ProtocolSettings settings : five_variants(1, 2)) {
        for (const NodeId nodes : {3, 6}) {
            settings.nodes = nodes;
            print_row(Plan(settings));
        }
    }
}
