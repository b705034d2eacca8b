// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/run_estimate.h"

#include "scenario/parts.h"
#include "text/numbers.h"

#include <fmt/format.h>

namespace gr::epicast
{
namespace
{

std::vector<Step> steps_until(const Plan& plan, Slot end, std::uint64_t max)
{
    const auto count = plan.step_at(std::max<Slot>(end, 1) - 1).index + 1;
    std::vector<Step> steps;
    for (std::uint64_t index = 0; index < count; ++index) {
        if (count > max && index == (max + 1) / 2)
            index = count - max / 2;
        if (index < count)
            steps.push_back(plan.step(index));
    }
    return steps;
}

void add_radio_warnings(const Settings& settings, RunEstimate& run)
{
    constexpr double day = 86'400;
    if (run.estimate && run.estimate->ends && run.seconds() > day)
        run.warnings.push_back("on air this run would take " +
                               duration_text(run.seconds()));
    const bool runs_free = settings.level == Level::air &&
                           settings.usrp.clock_source == ClockSource::internal &&
                           !settings.has_network_time();
    if (runs_free && run.seconds_on_air() > run.seconds_inside_guard())
        run.warnings.push_back(fmt::format(
            "clocks that are off by {} ppm can leave the guard after {}, before the run "
            "ends; use --time-source network, share a reference (usrp.clock_source) or "
            "widen radio.guard_us",
            run.clock_ppm, duration_text(run.seconds_inside_guard())));
}

} // namespace

double RunEstimate::seconds_on_air() const
{
    if (!superframes.is_series())
        return seconds();
    return superframes.count == 0
               ? HUGE_VAL
               : static_cast<double>(superframes.start_of(superframes.count)) *
                     layout.value().slot_seconds();
}

RunEstimate estimate_run(const Settings& settings,
                         std::uint64_t max_steps,
                         const std::optional<RadioSettings>& radio)
{
    const Plan plan(settings.protocol);
    RunEstimate run{
        values_in_force(settings), settings.level, plan.variant(), plan.traits().halts,
        settings.trace.is_iq ? std::nullopt : estimate(plan, jammer_of(settings))};
    const bool cut_off = run.estimate && !run.estimate->ends;
    run.is_endless = cut_off && !settings.protocol.has_slot_limit();
    run.has_network_time = settings.has_network_time();
    run.superframes = settings.protocol.superframes;
    if (const auto idle = run.superframes.is_series()
                              ? estimate(plan.with_fragments(1), {})
                              : std::nullopt)
        run.idle_cost = plan.traits().halts
                            ? idle->node_cost
                            : static_cast<double>(plan.limit()) /
                                  static_cast<double>(plan.step(0).round_slots);
    const auto last_listed = std::min(max_steps, plan.step_count()) - 1;
    run.steps = steps_until(plan,
                            run.is_endless || !run.estimate ? plan.step(last_listed).end
                                                            : run.estimate->slots,
                            max_steps);
    run.clock_ppm = settings.usrp.clock_ppm;
    run.warnings = settings.warnings;
    if (cut_off && settings.protocol.has_slot_limit())
        run.warnings.push_back(std::string("a typical run is cut off by ") +
                               (plan.limit() == settings.protocol.max_slots
                                    ? "protocol.max_slots"
                                    : "superframe.slots"));
    if (settings.level != Level::slots || radio) {
        run.layout.emplace(radio.value_or(settings.radio));
        add_radio_warnings(settings, run);
    }
    return run;
}

} // namespace gr::epicast
