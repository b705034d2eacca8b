// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/experiment.h"

#include "api/scenario_impl.h"
#include "network/loopback.h"
#include "results/json.h"
#include "scenario/parts.h"
#include "text/numbers.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>
#include <gnuradio/epicast/loopback.h>
#include <gnuradio/epicast/simulate.h>

namespace gr::epicast
{

void check_trials(const Trials& trials, std::uint64_t limit)
{
    if (limit < max_trials && trials.count > limit)
        throw input_error("one call keeps its results in memory, so its limit is " +
                          with_commas(limit) + " trials; make several, with first_trial");
    if (trials.count > max_trials || trials.first > max_trials)
        throw input_error("the limit on trials is " + with_commas(max_trials));
    if (trials.threads > max_threads)
        throw input_error("the limit on threads is " + with_commas(max_threads));
}

void check_results_fit(const Settings& settings, std::uint64_t trials)
{
    const std::uint64_t count = settings.protocol.superframes.count;
    if (count == 0 || UInt128{count} * trials > max_trials_in_memory)
        throw input_error("one call keeps its results in memory, so superframe.count "
                          "must be from 1, and give at most " +
                          with_commas(max_trials_in_memory) + " results");
}

Experiment make_experiment(const Settings& settings, const std::string& engine)
{
    require_schedule(settings, "run it in loopback");
    Experiment experiment{Plan(settings.protocol), jammer_of(settings),
                          value_named(engine_names, "the engine", engine)};
    check_feasible(experiment);
    return experiment;
}

Result blank_result(const Settings& settings, const Experiment& experiment)
{
    return {values_in_force(settings), Level::slots, engine_names.of(experiment.engine),
            settings.trial, settings.seed};
}

void run_experiment(const Settings& settings,
                    const Experiment& experiment,
                    Trials trials,
                    const std::function<void(const Result&)>& deliver)
{
    check_trials(trials);
    if (trials.count == 0)
        return;
    trials.seed = settings.given_seed;
    trials.first += settings.trial;
    auto result = blank_result(settings, experiment);
    run_trials(experiment, trials,
               [&](std::uint64_t trial, std::uint64_t seed, const RunResult& run) {
                   result.trial = trial;
                   result.seed = seed;
                   result.run = run;
                   deliver(result);
               });
}

std::vector<std::string> simulate(const scenario::sptr& scenario,
                                  const std::string& engine,
                                  std::uint64_t trials,
                                  std::uint64_t first_trial,
                                  unsigned threads,
                                  bool per_node,
                                  const std::atomic<bool>* stop)
{
    check_trials({0, first_trial, trials, threads}, max_trials_in_memory);
    const auto& settings = settings_of(scenario);
    check_results_fit(settings, trials);
    std::vector<std::string> lines;
    run_experiment(settings, make_experiment(settings, engine),
                   {0, first_trial, trials, threads, stop}, [&](const Result& result) {
                       lines.push_back(result_json(result, per_node));
                   });
    return lines;
}

std::string loopback(const scenario::sptr& scenario, const std::atomic<bool>* stop)
{
    LoopbackOptions options{{{}, stop}};
    options.warn = [](const std::string& warning) {
        fmt::print(stderr, "epicast: warning: {}\n", warning);
    };
    const Settings& settings = settings_of(scenario);
    if (!settings.message.ends_with_list)
        check_results_fit(settings, 1);
    std::string lines;
    options.on_result = [&](const Result& result) {
        lines += (lines.empty() ? "" : "\n") + result_json(result);
    };
    run_loopback(settings, options);
    return lines;
}

} // namespace gr::epicast
