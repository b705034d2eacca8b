// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recording/recording.h"
#include "results/result.h"
#include "sim/trials.h"

namespace gr::epicast
{

struct LoopbackOptions {
    RunOptions run;
    std::shared_ptr<Recording> recording;
    /// Called on the caller's thread a few times a second, with the run so far.
    std::function<void(const RunResult&)> progress;
};

/// Wires every node, the jammer and the monitor to a loopback channel, and runs them to
/// the end. Throws device_error if the run was cut short by a fault.
Result run_loopback(const Settings& settings, const LoopbackOptions& options = {});

} // namespace gr::epicast
