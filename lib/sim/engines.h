// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/trials.h"

namespace gr::epicast
{

/// Plays every send and listen.
RunResult run_exact(const Plan& plan,
                    const std::shared_ptr<const Schedule>& schedule,
                    std::uint64_t seed,
                    const RunOptions& options);

/// Draws the spread of the message and the outcome of each step from their distributions.
RunResult run_statistical(const Plan& plan,
                          const std::shared_ptr<const Schedule>& schedule,
                          std::uint64_t seed,
                          const RunOptions& options);

} // namespace gr::epicast
