// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/console.h"
#include "scenario/cell_table.h"
#include "scenario/parts.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

constexpr std::uint64_t max_superframes = 10'000;

int run_schedule_command(const Arguments& arguments)
{
    const auto settings =
        for_trial(arguments.settings(level_named(arguments.text("level", "slots"))),
                  arguments.integer("trial", 0));
    require_schedule(settings, "`epicast loopback --trace` lists those that it jams");
    const Plan plan(settings.protocol);
    const std::uint64_t count = settings.protocol.superframes.count;
    if (count == 0 || count > max_superframes)
        throw input_error("a schedule covers 1 to " + with_commas(max_superframes) +
                          " superframes; set superframe.count");
    const JammerSettings jammer = jammer_of(settings);
    std::uint64_t cells = 0;
    for (std::uint64_t index = 0; index < count && cells <= max_cells; ++index) {
        const Plan part = plan.for_superframe(index);
        cells += make_schedule(jammer, part, settings.seed)->spent_before(part.limit());
    }
    if (cells > max_cells)
        throw input_error(fmt::format("the schedule has {} cells, and the limit of a "
                                      "file is {}; lower --budget or --max-slots",
                                      with_commas(cells), with_commas(max_cells)));

    const auto& stop = stop_requested();
    OutputFile file(arguments.text("out", "/dev/stdout"));
    const auto radio = settings.level == Level::slots ? RadioSettings() : settings.radio;
    file.write("slot,channel\n");
    for (std::uint64_t index = 0; index < count; ++index) {
        const Plan part = plan.for_superframe(index);
        if (!write_cell_rows(*make_schedule(jammer, part, settings.seed), part.limit(),
                             radio, file, stop))
            return exit_broadcast_failed;
    }
    file.commit();
    return exit_success;
}

Command schedule_command()
{
    Command schedule{"schedule", Command::Group::study,
                     "export the jammer's schedule as slot,channel CSV"};
    schedule.details =
        "Writes every slot and channel that the scenario's jammer jams. Played back with "
        "--jammer trace --set jammer.file=FILE, the file gives the same run.";
    schedule.takes_scenario = true;
    schedule.options = {
        {"out", "FILE", "Where to write. Default: standard output."},
        {"level", "NAME",
         "The run that it is for: slots (the default, as `sim`), loopback or air."},
        {"trial", "N", "The trial whose seed a random jammer gets. Default: 0."}};
    schedule.run = run_schedule_command;
    return schedule;
}

const Registration schedule_registration(schedule_command());

} // namespace
} // namespace gr::epicast
