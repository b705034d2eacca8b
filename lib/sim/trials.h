// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "protocol/event.h"
#include "sim/result.h"

#include <atomic>
#include <functional>

namespace gr::epicast
{

enum class Engine { exact, statistical };

/// What to simulate. The seed fixes the nodes' streams and the jammer's schedule.
struct Experiment {
    Plan plan;
    JammerSettings jammer;
    Engine engine = Engine::exact;
};

using EventSink = std::function<void(const Event&)>;

struct RunOptions {
    /// Gets every event, in slot order. The exact engine alone has events.
    EventSink sink;
    /// Once true, the run ends as `interrupted`, with its result so far.
    const std::atomic<bool>* stop = nullptr;
    /// Follows the slot that the run has reached, for showing progress.
    std::atomic<Slot>* reached = nullptr;

    /// Called by an engine as it goes. False if it must stop.
    bool proceed_from(Slot slot) const
    {
        if (reached != nullptr)
            reached->store(slot, std::memory_order_relaxed);
        return !stopped();
    }
    bool stopped() const { return stop != nullptr && stop->load(); }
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

using TrialSink =
    std::function<void(std::uint64_t trial, std::uint64_t seed, const RunResult& result)>;

/// Runs the trials in parallel and calls `deliver` on this thread, in trial order. The
/// results do not depend on the thread count, nor memory on the number of trials. If
/// `deliver` throws, the workers stop and the exception passes on.
void run_trials(const Experiment& experiment,
                const Trials& trials,
                const TrialSink& deliver);

} // namespace gr::epicast
