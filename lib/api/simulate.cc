// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/epicast/simulate.h>

#include "api/experiment.h"
#include "api/scenario_impl.h"
#include "results/json.h"

namespace gr::epicast
{

std::vector<std::string> simulate(const scenario::sptr& scenario,
                                  const std::string& engine,
                                  std::uint64_t trials,
                                  std::uint64_t first_trial,
                                  unsigned threads,
                                  bool per_node,
                                  const std::atomic<bool>* stop)
{
    if (trials > 10'000'000)
        throw input_error("one call keeps its results in memory, so its limit is "
                          "10,000,000 trials; make several, with first_trial");
    const auto& settings = settings_of(scenario);
    std::vector<std::string> lines;
    run_experiment(settings, make_experiment(settings, engine),
                   {0, first_trial, trials, threads, stop}, [&](const Result& result) {
                       lines.push_back(result_json(result, per_node));
                   });
    return lines;
}

} // namespace gr::epicast
