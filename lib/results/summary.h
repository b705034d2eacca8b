// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

namespace gr::epicast
{

/// One line: the variant, the network and the jammer.
std::string headline(const std::string& variant, const Values& scenario);

/// One run, for people: who was informed when, and each node's energy against the
/// jammer's. Of a large network it shows the first nodes only, unless `every_node`.
std::string summary_text(const Result& result, bool every_node = false);

/// Sums up many trials of one scenario for people, in constant memory.
class TrialStatistics
{
public:
    void add(const RunResult& run);
    std::string text(const Values& scenario) const;

private:
    struct Figure {
        const char* name;
        long double sum = 0;
        std::uint64_t min = UINT64_MAX;
        std::uint64_t max = 0;
    };

    std::string d_variant;
    std::map<Outcome, std::uint64_t> d_outcomes;
    /// Trials that ran to their end; an interrupted one would bias the figures.
    std::uint64_t d_finished = 0;
    /// For `confirmed`: trials in which a node halted before all were informed.
    std::optional<std::uint64_t> d_early_halts;
    std::array<Figure, 5> d_figures = {{{"slots"},
                                        {"last informed at"},
                                        {"energy of the busiest node"},
                                        {"mean energy of a node"},
                                        {"energy of the jammer"}}};
};

} // namespace gr::epicast
