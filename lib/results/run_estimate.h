// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"
#include "scenario/values.h"
#include "sim/estimate.h"

namespace gr::epicast
{

/// What to expect of a run before making it.
struct RunEstimate {
    Values scenario;
    Level level = Level::slots;
    std::string variant;
    bool halts = true;
    /// Empty for an algorithm or a jammer that only the reference engine can follow.
    std::optional<Estimate> estimate;
    /// A typical run does not halt, and no slot limit ends it.
    bool is_endless = false;
    /// The steps of a typical run; of more than can be listed, the first and the last.
    std::vector<Step> steps;
    std::optional<Layout> layout;
    double clock_ppm = 0;
    bool has_network_time = false;
    std::vector<std::string> warnings;
    Superframes superframes;
    /// In a series: a node's energy in a superframe with no message and no jammer.
    std::optional<double> idle_cost;

    /// These need the layout.
    double seconds() const
    {
        return estimate.value_or(Estimate()).slots * layout->slot_seconds();
    }
    /// Of the whole series; infinite if it is endless.
    double seconds_on_air() const;
    /// Until two clocks that start together and err in opposite ways are a guard apart.
    double seconds_inside_guard() const
    {
        return layout->guard_seconds() / (2e-6 * clock_ppm);
    }
};

/// On IQ the radio is that of `settings`; for the slot model it is `radio`, if given.
RunEstimate estimate_run(const Settings& settings,
                         std::uint64_t max_steps,
                         const std::optional<RadioSettings>& radio = std::nullopt);

std::string run_estimate_text(const RunEstimate& run);

/// One line of JSON, without its '\n'.
std::string run_estimate_json(const RunEstimate& run);

} // namespace gr::epicast
