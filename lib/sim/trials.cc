// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/trials.h"

#include "base/arithmetic.h"
#include "sim/engines.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{

RunResult
run_trial(const Experiment& experiment, std::uint64_t seed, const RunOptions& options)
{
    const auto schedule = make_schedule(experiment.jammer, experiment.plan, seed);
    if (experiment.engine == Engine::exact)
        return run_exact(experiment.plan, schedule, seed, options);
    if (options.sink)
        throw input_error(
            "the statistical engine has no events to trace: use the exact engine");
    return run_statistical(experiment.plan, schedule, seed, options);
}

std::uint64_t trial_seed(std::uint64_t seed, std::uint64_t trial)
{
    return trial == 0 ? seed : mix(mix(seed, 0), trial) >> 11U;
}

} // namespace gr::epicast
