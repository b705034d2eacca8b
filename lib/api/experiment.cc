// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/experiment.h"

#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

Experiment make_experiment(const Settings& settings, const std::string& engine)
{
    const auto name = canonical_name(engine);
    if (name != "exact" && name != "statistical")
        throw input_error("the engine is exact or statistical, not " + in_quotes(engine));
    Experiment experiment{Plan(settings.protocol), settings.jammer,
                          name == "exact" ? Engine::exact : Engine::statistical};
    check_feasible(experiment);
    return experiment;
}

Result blank_result(const Settings& settings, const Experiment& experiment)
{
    return {values_in_force(settings), Level::slots,
            experiment.engine == Engine::exact ? "exact" : "statistical", settings.trial,
            settings.seed};
}

void run_experiment(const Settings& settings,
                    const Experiment& experiment,
                    Trials trials,
                    const std::function<void(const Result&)>& deliver)
{
    if (trials.count > most_trials || trials.first > most_trials)
        throw input_error("the limit on trials is " + with_commas(most_trials));
    if (trials.threads > most_threads)
        throw input_error("the limit on threads is " + with_commas(most_threads));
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

} // namespace gr::epicast
