// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/console.h"
#include "results/run_estimate.h"
#include "scenario/resolve.h"

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// By default the plan is the one that `sim` runs, beside the radio that would carry it.
RunEstimate requested_estimate(const Arguments& arguments, std::uint64_t max_steps)
{
    const auto given = read_settings(arguments.scenario_file(), arguments.overrides());
    const auto resolve = [&](Level level) { return completed(given, level); };
    if (arguments.has("level"))
        return estimate_run(resolve(level_named(arguments.text("level"))), max_steps);
    if (!given.usrp.device.empty() || given.usrp.frequency_hz)
        return estimate_run(resolve(Level::air), max_steps);
    auto settings = resolve(Level::slots);
    if (settings.protocol.nodes > max_iq_nodes) {
        settings.warnings.push_back("no radio is shown, as the limit on IQ is " +
                                    std::to_string(max_iq_nodes) + " nodes");
        return estimate_run(settings, max_steps);
    }
    const auto on_iq = resolve(Level::loopback);
    auto& warnings = settings.warnings; // the radio's keys count here
    warnings.erase(
        std::remove(warnings.begin(), warnings.end(), ignored_keys_warning(settings)),
        warnings.end());
    if (on_iq.protocol.channels != settings.protocol.channels)
        settings.warnings.push_back(
            "this is the plan that `sim` runs; on IQ the radio's " +
            std::to_string(on_iq.protocol.channels.value_or(on_iq.radio.channels)) +
            " channels limit it, as `--level loopback` shows");
    return estimate_run(settings, max_steps, on_iq.radio);
}

int run_plan_command(const Arguments& arguments)
{
    const auto run =
        requested_estimate(arguments, arguments.integer("steps", 12, 1, 100'000));
    print(arguments.has("json") ? run_estimate_json(run) + "\n" : run_estimate_text(run));
    for (const auto& warning : run.warnings)
        warn(warning);
    return exit_success;
}

Command plan_command()
{
    Command plan{"plan", Command::Group::simulation,
                 "print the steps, the channel plan and the expected duration"};
    plan.details =
        "Prints what a run would do: its steps, the channel plan, the length of a slot, "
        "the expected duration, and how long free-running clocks stay inside the guard.";
    plan.takes_scenario = true;
    plan.options = {{"level", "NAME",
                     "slots, loopback or air. Default: air if a device or frequency is "
                     "set; otherwise the steps of `sim` with the radio of `loopback`."},
                    {"ppm", "X", "", "usrp.clock_ppm"},
                    {"steps", "N", "The most steps to list. Default: 12."},
                    json_option()};
    plan.run = run_plan_command;
    return plan;
}

const Registration plan_registration(plan_command());

} // namespace
} // namespace gr::epicast
