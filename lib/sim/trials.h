// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/engines.h"

namespace gr::epicast
{

/// `exact` is the windowed engine where that can follow the run, or else the reference.
enum class Engine { exact, reference, statistical };
inline const Names<Engine> engine_names = {{"exact", Engine::exact},
                                           {"reference", Engine::reference},
                                           {"statistical", Engine::statistical}};

/// What to simulate. The seed fixes the nodes' streams and the jammer's schedule.
struct Experiment {
    Plan plan;
    JammerSettings jammer;
    Engine engine = Engine::exact;

    Experiment for_superframe(std::uint64_t index) const
    {
        return {plan.for_superframe(index), jammer, engine};
    }
};

/// Throws input_error if a run would overflow the slot counter, or is more than its
/// engine can finish. Call it once before running trials, which do not check.
void check_feasible(const Experiment& experiment);

RunResult run_trial(const Experiment& experiment,
                    std::uint64_t seed,
                    const RunOptions& options = {});

/// The seed itself for trial 0, and for the others 53 bits, which JSON readers keep
/// whole.
std::uint64_t trial_seed(std::uint64_t seed, std::uint64_t trial);

struct Trials {
    std::uint64_t seed = 0;
    std::uint64_t first = 0;
    std::uint64_t count = 1;
    unsigned threads = 0; ///< 0 for every core
    /// Once true, the last result delivered is an `interrupted` one.
    const std::atomic<bool>* stop = nullptr;
};

/// Runs one trial on any thread, and returns what delivers its result. That gives false
/// to end the trials.
using TrialJob = std::function<std::function<bool()>(std::uint64_t trial,
                                                     const std::atomic<bool>* stop)>;

/// Runs the jobs in parallel, and their deliveries on this thread, in trial order. Memory
/// grows with the `nodes` of a result, and not with the number of trials. If either half
/// throws, the workers stop and the exception passes on.
void run_in_order(const Trials& trials, NodeId nodes, const TrialJob& job);

/// True for a result that `stop` cut short, and that is therefore the last.
bool was_stopped(const RunResult& result, const std::atomic<bool>* stop);

using TrialSink =
    std::function<void(std::uint64_t trial, std::uint64_t seed, const RunResult& result)>;

/// run_in_order() for an engine, with a result for each superframe of each trial. The
/// results do not depend on the thread count.
void run_trials(const Experiment& experiment,
                const Trials& trials,
                const TrialSink& deliver);

} // namespace gr::epicast
