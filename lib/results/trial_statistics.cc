// SPDX-License-Identifier: GPL-3.0-or-later

#include "results/summary.h"
#include "text/numbers.h"
#include "text/words.h"

#include <boost/math/special_functions/beta.hpp>
#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

/// One-sided, by Clopper and Pearson's method.
double upper_bound_95(std::uint64_t failures, std::uint64_t trials)
{
    return failures == trials
               ? 1
               : boost::math::ibeta_inv(failures + 1.0, 1.0 * (trials - failures), 0.95);
}

} // namespace

void TrialStatistics::add(const RunResult& run)
{
    d_variant = run.variant;
    ++d_outcomes[run.outcome];
    if (run.outcome == Outcome::interrupted)
        return;
    ++d_finished;
    if (run.confirms)
        d_early_halts = d_early_halts.value_or(0) +
                        (invariants_of(run).helpers_before_first_halt ? 0 : 1);
    const auto totals = totals_of(run);
    const std::array<long double, 5> values = {
        1.0L * run.slots, 1.0L * totals.last_informed_slot.value_or(0),
        1.0L * totals.max_node_cost, totals.mean_node_cost, 1.0L * run.jammer_cost};
    for (std::size_t i = 0; i < values.size(); ++i) {
        auto& figure = d_figures[i];
        const std::uint64_t rounded = std::llround(values[i]);
        figure.sum += values[i];
        figure.min = std::min(figure.min, rounded);
        figure.max = std::max(figure.max, rounded);
    }
}

std::string TrialStatistics::text(const Values& scenario) const
{
    auto text = headline(d_variant, scenario) + "\n";
    if (d_finished > 0) {
        TableRows rows = {{"", "mean", "least", "most"}};
        for (const auto& figure : d_figures)
            rows.push_back({figure.name,
                            with_commas(std::llround(figure.sum / d_finished)),
                            with_commas(figure.min), with_commas(figure.max)});
        const auto halts = d_outcomes.find(Outcome::uninformed_halt);
        text += table_text(rows, "<>>>") +
                fmt::format(
                    "\nThe rate of {} halts is at most {:.2g}, with 95% confidence.\n",
                    d_early_halts ? "early" : "uninformed",
                    upper_bound_95(d_early_halts.value_or(
                                       halts == d_outcomes.end() ? 0 : halts->second),
                                   d_finished));
    }
    std::uint64_t trials = 0;
    std::vector<std::string> counts;
    for (const auto& [outcome, count] : d_outcomes) {
        trials += count;
        counts.push_back(with_commas(count) + " " + outcome_names.of(outcome));
    }
    return text + with_commas(trials) +
           (value_of(scenario, "superframe.count") == Value(std::uint64_t{1})
                ? " trials: "
                : " superframes: ") +
           joined(counts, ", ") + "\n";
}

} // namespace gr::epicast
