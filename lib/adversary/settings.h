// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <memory>
#include <optional>
#include <vector>

namespace gr::epicast
{

enum class Strategy {
    none,
    uniform,
    trace,
    random,
    fixed,
    sweep,
    pulse,
    bursts,
    keep_awake,
    threshold,
    step_start,
    good_phase
};

constexpr Slot max_jammer_period = 1'000'000'000'000;

/// One channel in one slot: what costs the jammer 1.
struct Cell {
    Slot slot = 0;
    Channel channel = 0;
};

struct JammerSettings {
    Strategy strategy = Strategy::none;
    /// T. A trace with no budget plays to its end; other strategies need one.
    std::optional<std::uint64_t> budget;
    /// The share of the channels in use that she jams at a time; see fraction_of().
    std::optional<double> fraction;
    /// The share of the time that `pulse`, `bursts` and `step_start` are on.
    double duty = 0.5;
    /// Slots from one start of a `pulse` to the next; the mean of that for `bursts`.
    Slot period = 100;
    /// Slots that `sweep` stays before it moves up a channel.
    Slot dwell = 1;
    /// For `fixed`. If empty, the lowest `fraction` of the channels.
    std::vector<Channel> channels;
    /// For `trace`: sorted by slot, then channel, with no repeats.
    std::shared_ptr<const std::vector<Cell>> cells;
};

/// The fraction in force. The strategies that jamming everything would make `uniform`
/// have a lower default.
inline double fraction_of(const JammerSettings& settings)
{
    if (settings.strategy == Strategy::keep_awake ||
        settings.strategy == Strategy::threshold)
        return 1;
    const bool partial = settings.strategy == Strategy::random ||
                         settings.strategy == Strategy::fixed ||
                         settings.strategy == Strategy::sweep;
    return settings.fraction.value_or(partial ? 0.5 : 1);
}

} // namespace gr::epicast
