// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the figures of docs/confirmed.md for long messages.
// Usage: bench_engine_fragments [time | safety]; with neither, both.
#include "protocol/confirmed.h"
#include "sim/qa_fragment_audit.h"

#include <fmt/format.h>

using namespace gr::epicast;

namespace
{

constexpr std::uint64_t seed = 20190622;

void time_table(std::uint64_t runs)
{
    fmt::print("| n | k | L | `low` | `high` | R₁ | All informed by | Runs that need "
               "more |\n|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const NodeId nodes : {2, 3, 4, 16, 64})
        for (const unsigned fragments : {4, 24, 64, 128})
            for (const Slot lookahead : {0, 32}) {
                const Plan plan = plan_of_fragments(
                    nodes, fragments, default_failure_probability, lookahead);
                const Slot end = first_iteration_end(plan);
                const std::uint64_t trials = runs * 4 / std::max(nodes, 4U);
                std::uint64_t longer = 0;
                double informed = 0;
                run_trials({plan, {}}, {seed, 0, trials},
                           [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                               longer += run.slots > end ? 1 : 0;
                               Slot last = 0;
                               for (const NodeResult& node : run.nodes)
                                   last =
                                       std::max(last, node.informed_at.value_or(never));
                               informed += static_cast<double>(last) /
                                           static_cast<double>(trials);
                           });
                const EvidenceCounts counts = evidence_counts(plan.settings(), fragments);
                fmt::print("| {} | {} | {} | {} | {} | {} | {:.0f} | {} of {} |\n", nodes,
                           fragments, lookahead, counts.low, counts.high, end, informed,
                           longer, trials);
            }
}

void safety_table(std::uint64_t runs)
{
    fmt::print("\n| n | k | ε | Worst rate of false evidence | Early halts | The first, "
               "with half of `low` |\n|--:|--:|--:|--:|--:|--:|\n");
    for (const NodeId nodes : {3, 6})
        for (const unsigned fragments : {2, 8, 24})
            for (const double epsilon : {0.5, 0.01}) {
                const Plan plan = plan_of_fragments(nodes, fragments, epsilon);
                FragmentFaults worst;
                std::uint64_t halved = 0;
                for (const JammerSettings& jammer : jammers_against_fragments()) {
                    const FragmentFaults found = fragment_faults(plan, jammer, runs);
                    worst.false_evidence =
                        std::max(worst.false_evidence, found.false_evidence);
                    worst.early_halts += found.early_halts;
                    halved = std::max(
                        halved, fragment_faults(plan, jammer, runs, 2).false_evidence);
                }
                fmt::print("| {} | {} | {} | {} of {} | {} | {} |\n", nodes, fragments,
                           epsilon, worst.false_evidence, runs, worst.early_halts,
                           halved);
            }
}

} // namespace

int main(int argc, char** argv)
{
    const std::string only = argc > 1 ? argv[1] : "";
    if (only != "safety")
        time_table(1000);
    if (only != "time")
        safety_table(1000);
}
