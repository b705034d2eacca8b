// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layout.h"
#include "scenario/values.h"
#include "sim/estimate.h"

namespace gr::epicast
{

/// What to expect of a run before making it.
struct Outlook {
    Values scenario;
    Level level = Level::slots;
    std::string variant;
    Algorithm algorithm = Algorithm::multicast;
    Estimate estimate;
    /// A typical run does not halt, and no slot limit ends it.
    bool is_endless = false;
    /// The steps of a typical run; of more than can be listed, the first and the last.
    std::vector<Step> steps;
    std::optional<Layout> layout;
    double clock_ppm = 0;
    std::vector<std::string> warnings;

    /// These need the layout.
    double seconds() const { return estimate.slots * layout->slot_seconds(); }
    /// Until two clocks that start together and err in opposite ways are a guard apart.
    double seconds_inside_guard() const
    {
        return layout->guard_seconds() / (2e-6 * clock_ppm);
    }
};

/// On IQ the radio is that of `settings`; for the slot model it is `radio`, if given.
Outlook outlook_of(const Settings& settings,
                   std::uint64_t most_steps,
                   const std::optional<RadioSettings>& radio = std::nullopt);

std::string outlook_text(const Outlook& outlook);

/// One line of JSON, without its '\n'.
std::string outlook_json(const Outlook& outlook);

} // namespace gr::epicast
