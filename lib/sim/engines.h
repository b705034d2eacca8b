// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "sim/result.h"

#include <atomic>

namespace gr::epicast
{

struct RunOptions {
    /// Gets every event, in slot order, a slot's jamming first. The statistical engine
    /// has no events.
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

/// The slot model, one slot after the other. It takes any algorithm and any jammer.
RunResult run_reference(const Plan& plan,
                        Jammer& jammer,
                        std::uint64_t seed,
                        const RunOptions& options);

/// The same run, event for event, in time that grows with the sends and listens alone.
RunResult run_windowed(const Plan& plan,
                       const Schedule& schedule,
                       std::uint64_t seed,
                       const RunOptions& options);

/// Draws the spread of the message and the outcome of each step from their distributions.
RunResult run_statistical(const Plan& plan,
                          const Schedule& schedule,
                          std::uint64_t seed,
                          const RunOptions& options);

/// Its counterpart for `confirmed`, which run_statistical() calls.
RunResult run_statistical_confirmed(const Plan& plan,
                                    const Schedule& schedule,
                                    std::uint64_t seed,
                                    const RunOptions& options);

} // namespace gr::epicast
