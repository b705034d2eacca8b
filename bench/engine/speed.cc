// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the engines' speed, in CPU time on one thread, and their memory.
#include "plain_loop.h"
#include "sim/trials.h"
#include "variants.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <ctime>

using namespace gr::epicast;

namespace
{

Experiment
experiment_of(ProtocolSettings settings, NodeId nodes, double budget, Engine engine)
{
    JammerSettings jammer;
    jammer.strategy = &strategies::uniform;
    jammer.budget = settings.budget_bound = static_cast<std::uint64_t>(budget);
    settings.nodes = nodes;
    return {Plan(settings), jammer, engine};
}

template <typename Work>
double cpu_seconds(const Work& work)
{
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The best of three turns each, taken alternately so that both meet the same machine.
void race(const char* name, int target, const Experiment& experiment)
{
    RunResult run;
    PlainResult plain;
    double exact_time = 1e9;
    double plain_time = 1e9;
    for (int turn = 0; turn < 3; ++turn) {
        exact_time =
            std::min(exact_time, cpu_seconds([&] { run = run_trial(experiment, 1); }));
        plain_time =
            std::min(plain_time, cpu_seconds([&] {
                         plain = run_plain_loop(experiment.plan,
                                                experiment.jammer.budget.value_or(0), 1);
                     }));
    }
    double actions = 0;
    for (const NodeResult& node : run.nodes)
        actions += static_cast<double>(node.cost());
    const double nodes = experiment.plan.nodes();
    if (plain.slots != run.slots ||
        std::abs(plain.mean_cost * nodes / actions - 1) > 0.02)
        throw std::runtime_error("the plain loop and the exact engine disagree");
    fmt::print("| {} | {:.3f} s, {:.1f} ns an action | {:.2f} s, {:.2f} ns a node-slot | "
               "{:.1f} | {} |\n",
               name, exact_time, 1e9 * exact_time / actions, plain_time,
               1e9 * plain_time / (nodes * static_cast<double>(plain.slots)),
               plain_time / exact_time, target);
}

/// Runs in a process of its own, whose peak memory is then that of the run.
void weigh(const Experiment& experiment)
{
    std::fflush(stdout);
    if (fork() != 0) {
        wait(nullptr);
        return;
    }
    RunResult run;
    const double seconds = cpu_seconds([&] {
        check_feasible(experiment);
        run = run_trial(experiment, 1);
    });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const bool paper = experiment.plan.settings().profile == Profile::paper;
    fmt::print("| {} | {}{} | {} | {:.2g} | {:.2g}{} | {:.3f} s | {} MiB |\n",
               experiment.engine == Engine::exact ? "exact" : "statistical", run.variant,
               paper ? ", paper" : "", run.nodes.size(),
               static_cast<double>(experiment.jammer.budget.value_or(0)),
               static_cast<double>(run.slots),
               run.outcome == Outcome::success ? "" : ", cut off", seconds,
               usage.ru_maxrss / 1024);
    std::fflush(stdout);
    _exit(0);
}

void size_table()
{
    fmt::print("| Engine | Variant | n | T | Slots | CPU time | Peak memory "
               "|\n|---|---|--:|--:|--:|--:|--:|\n");
    for (const ProtocolSettings& settings : five_variants(8, 8))
        weigh(experiment_of(settings, 1U << 20U, 1e15, Engine::statistical));
    ProtocolSettings settings;
    weigh(experiment_of(settings, (1U << 20U) / 10, 1e15, Engine::statistical));
    for (const double budget : {1e6, 1e12})
        weigh(experiment_of(settings, 16, budget, Engine::exact));
    settings.max_slots = 2000;
    for (const NodeId nodes : {10'000, 100'000})
        weigh(experiment_of(settings, nodes, 0, Engine::exact));

    ProtocolSettings paper_adv;
    paper_adv.algorithm = algorithms::adv();
    paper_adv.profile = Profile::paper;
    weigh(experiment_of(paper_adv, 16, 0, Engine::statistical));
}

} // namespace

int main()
{
    size_table();

    fmt::print(
        "\n| MultiCast, paper profile | Exact engine | Plain loop | Ratio | Target |\n"
        "|---|---|---|--:|--:|\n");
    ProtocolSettings paper;
    paper.profile = Profile::paper;
    race("n = 256, p = 1/64", 5, experiment_of(paper, 256, 0, Engine::exact));
    paper.a = 0.25;
    race("n = 16, a = 0.25, T = 1e9", 50, experiment_of(paper, 16, 1e9, Engine::exact));
}
