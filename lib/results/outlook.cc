// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/outlook.h"

#include "text/numbers.h"

#include <fmt/core.h>

namespace gr::epicast
{
namespace
{

std::vector<Step> steps_until(const Plan& plan, Slot end, std::uint64_t most)
{
    const auto count = plan.step_at(std::max<Slot>(end, 1) - 1).index + 1;
    std::vector<Step> steps;
    for (std::uint64_t index = 0; index < count; ++index) {
        if (count > most && index == (most + 1) / 2)
            index = count - most / 2;
        if (index < count)
            steps.push_back(plan.step(index));
    }
    return steps;
}

void add_radio_warnings(const Settings& settings, Outlook& outlook)
{
    constexpr double day = 86'400;
    if (outlook.estimate.ends && outlook.seconds() > day)
        outlook.warnings.push_back("on air this run would take " +
                                   duration_text(outlook.seconds()));
    const bool runs_free = settings.level == Level::air &&
                           settings.usrp.clock_source == ClockSource::internal;
    if (runs_free && outlook.seconds() > outlook.seconds_inside_guard())
        outlook.warnings.push_back(fmt::format(
            "clocks that are off by {} ppm can leave the guard after {}, before the run "
            "ends; "
            "share a reference (usrp.clock_source) or widen radio.guard_us",
            outlook.clock_ppm, duration_text(outlook.seconds_inside_guard())));
}

} // namespace

Outlook outlook_of(const Settings& settings,
                   std::uint64_t most_steps,
                   const std::optional<RadioSettings>& radio)
{
    const Plan plan(settings.protocol);
    Outlook outlook{values_in_force(settings), settings.level, plan.variant(),
                    plan.algorithm(), estimate(plan, settings.jammer)};
    outlook.is_endless = !outlook.estimate.ends && !settings.protocol.max_slots;
    const auto last_listed = std::min(most_steps, plan.step_count()) - 1;
    outlook.steps = steps_until(
        plan, outlook.is_endless ? plan.step(last_listed).end : outlook.estimate.slots,
        most_steps);
    outlook.clock_ppm = settings.usrp.clock_ppm;
    outlook.warnings = settings.warnings;
    if (!outlook.estimate.ends && settings.protocol.max_slots)
        outlook.warnings.emplace_back("a typical run is cut off by protocol.max_slots");
    if (settings.level != Level::slots || radio) {
        outlook.layout.emplace(radio.value_or(settings.radio));
        add_radio_warnings(settings, outlook);
    }
    return outlook;
}

} // namespace gr::epicast
