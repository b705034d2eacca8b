// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recording/recording.h"
#include "results/result.h"
#include "sim/engines.h"

namespace gr::epicast
{

struct LoopbackOptions {
    RunOptions run;
    unsigned threads = 0; ///< the most that work on the samples; 0 for every core
    std::shared_ptr<Recording> recording;
    /// Called often, on the caller's thread, with the run so far.
    std::function<void(const RunResult&)> progress;
};

/// Runs a whole network as IQ samples. It calls the code that the blocks call, on the
/// same samples, and so gives the run of their flowgraph without a thread for each block.
/// Throws input_error for a scenario that it cannot run to its end.
Result run_loopback(const Settings& settings, const LoopbackOptions& options = {});

} // namespace gr::epicast
