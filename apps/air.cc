// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"
#include "text/numbers.h"
#include "text/words.h"

#include "virtual_usrp/virtual_air.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace gr::epicast
{
namespace
{

using Json = nlohmann::ordered_json;

std::string greeting_json(const VirtualAir& air)
{
    return Json{{"format", 1},
                {"kind", "air"},
                {"device", air.device_arguments()},
                {"epoch", air.epoch()},
                {"noise_floor_db", std::round(100 * air.noise_floor_db()) / 100}}
               .dump() +
           "\n";
}

std::string greeting_text(const VirtualAir& air)
{
    return fmt::format("Open a radio with --device {}\nThe air's time is {}, and its "
                       "noise floor {:.2f} dBFS. Ctrl-C ends it.\n",
                       air.device_arguments(), air.epoch(), air.noise_floor_db());
}

std::string counts_json(VirtualAir& air)
{
    const std::map<NodeId, double> errors = air.take_timing_errors_us();
    const auto error_of = [&](std::size_t position) {
        const auto found =
            errors.find(position + 1 == air.counts().size() ? jammer_radio : position);
        return found == errors.end() ? Json() : Json(found->second);
    };
    Json radios = Json::array();
    for (const RadioCounts& counts : air.counts())
        radios.push_back({{"serial", air.serial(radios.size())},
                          {"bursts", counts.bursts},
                          {"late_bursts", counts.late_bursts},
                          {"underflows", counts.underflows},
                          {"overflows", counts.overflows},
                          {"off_grid_bursts", counts.off_grid_bursts},
                          {"clipped_samples", counts.clipped_samples},
                          {"most_queued_samples", counts.max_queued_samples},
                          {"receive_queue_samples", counts.receive_queue_samples},
                          {"max_timing_error_us", error_of(radios.size())}});
    return Json{{"format", 1},
                {"kind", "radios"},
                {"seconds", air.elapsed_seconds()},
                {"radios", radios}}
               .dump() +
           "\n";
}

std::string counts_text(const VirtualAir& air)
{
    TableRows rows = {{"serial", "bursts", "late", "underflows", "overflows"}};
    for (const RadioCounts& counts : air.counts())
        rows.push_back({air.serial(rows.size() - 1), with_commas(counts.bursts),
                        with_commas(counts.late_bursts), with_commas(counts.underflows),
                        with_commas(counts.overflows)});
    return "\n" + table_text(rows, ">>>>>");
}

int run_air_command(const Arguments& arguments)
{
    Pacing pacing = requested_pacing(arguments, 1);
    pacing.radios = arguments.integer("wait-for", 0, 0, 1000);
    pacing.patience_s =
        arguments.number("patience", pacing.patience_s, Range::above(0, 3600));
    if (arguments.has("epoch"))
        pacing.epoch = arguments.integer("epoch", 0, 0, INT32_MAX);
    VirtualAir air(settings_of_virtual_air(arguments),
                   arguments.text("name", wire::default_air), pacing);

    const std::atomic<bool>& stop = stop_requested();
    const bool as_json = arguments.has("json");
    print(as_json ? greeting_json(air) : greeting_text(air));
    while (!stop)
        air.run_for(0.05);
    print(as_json ? counts_json(air) : counts_text(air));
    return exit_success;
}

Command air_command()
{
    Command air{"air", Command::Group::hardware,
                "start the air that virtual USRPs share"};
    air.details =
        "Serves the UHD device type=epicast_virtual to this user's processes, over the "
        "scenario's channel, until Ctrl-C. Its clock keeps to real time, but waits for a "
        "host that falls behind. At the end it lists what each radio did.";
    air.takes_scenario = true;
    air.options = {
        {"name", "NAME", "For several airs at once: a radio chooses with air=NAME."},
        {"wait-for", "N", "Starts the clock only once so many radios are open."},
        {"patience", "SECONDS",
         "How long it waits for a host that has stalled. Default: 2."},
        {"epoch", "SECONDS", "The Unix time that the clock starts from. Default: now."},
        json_option()};
    add_pacing_options(air);
    air.run = run_air_command;
    return air;
}

const Registration air_registration(air_command());

} // namespace
} // namespace gr::epicast
