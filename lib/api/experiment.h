// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"
#include "sim/trials.h"

namespace gr::epicast
{

constexpr std::uint64_t max_trials = 1'000'000'000'000;
/// For a call that returns all its results.
constexpr std::uint64_t max_trials_in_memory = 10'000'000;
constexpr unsigned max_threads = 1024;

/// Throws input_error for more than `limit` of them, or too many threads.
void check_trials(const Trials& trials, std::uint64_t limit = max_trials);

/// For a call that returns all its results: throws input_error for an endless series, or
/// too many.
void check_results_fit(const Settings& settings, std::uint64_t trials);

/// Throws input_error for an unknown engine, or a run that the engine cannot finish.
Experiment make_experiment(const Settings& settings, const std::string& engine);

/// What the results of all its trials have in common.
Result blank_result(const Settings& settings, const Experiment& experiment);

/// Runs the trials of `settings`, whatever `trials.seed` is, and calls `deliver` on this
/// thread with each result in turn.
void run_experiment(const Settings& settings,
                    const Experiment& experiment,
                    Trials trials,
                    const std::function<void(const Result&)>& deliver);

} // namespace gr::epicast
