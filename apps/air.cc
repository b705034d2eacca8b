// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/radio_options.h"
#include "text/numbers.h"
#include "text/table.h"
#include "text/words.h"
#include "virtual_usrp/virtual_air.h"

#include <fmt/core.h>

namespace gr::epicast
{
namespace
{

constexpr std::pair<const char*, std::uint64_t RadioCounts::*> columns[] = {
    {"bursts", &RadioCounts::bursts},
    {"late_bursts", &RadioCounts::late_bursts},
    {"underflows", &RadioCounts::underflows},
    {"overflows", &RadioCounts::overflows},
    {"off_grid_bursts", &RadioCounts::off_grid_bursts},
    {"clipped_samples", &RadioCounts::clipped_samples},
    {"most_queued_samples", &RadioCounts::most_queued_samples}};

std::string greeting(const VirtualAir& air, bool as_json)
{
    return fmt::format(
        as_json
            ? R"({{"format":1,"kind":"air","device":"{}","epoch":{},"noise_floor_db":{:.2f}}})"
              "\n"
            : "Open a radio with --device {}\nThe air's time is {}, and its noise floor "
              "{:.2f} dBFS. Ctrl-C ends it.\n",
        air.device_arguments(), air.epoch(), air.noise_floor_db());
}

std::string counts_json(const VirtualAir& air)
{
    std::vector<std::string> radios;
    for (const RadioCounts& counts : air.counts()) {
        std::string fields = fmt::format(R"("serial":"{}")", air.serial(radios.size()));
        for (const auto& [name, member] : columns)
            fields += fmt::format(R"(,"{}":{})", name, counts.*member);
        radios.push_back("{" + fields + "}");
    }
    return fmt::format(R"({{"format":1,"kind":"radios","seconds":{},"radios":[{}]}})"
                       "\n",
                       air.elapsed_seconds(), joined(radios, ","));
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

int run(const Arguments& arguments)
{
    Pacing pacing = requested_pacing(arguments, 1);
    pacing.radios = arguments.whole("wait-for", 0, 0, 1000);
    pacing.patience_s =
        arguments.number("patience", pacing.patience_s, Range::above(0, 3600));
    if (arguments.has("epoch"))
        pacing.epoch = arguments.whole("epoch", 0, 0, INT32_MAX);
    VirtualAir air(settings_of_any_radio(arguments),
                   arguments.text("name", wire::default_air), pacing);

    const std::atomic<bool>& stop = stop_requested();
    const bool as_json = arguments.has("json");
    print(greeting(air, as_json));
    while (!stop)
        air.run_for(0.05);
    print(as_json ? counts_json(air) : counts_text(air));
    return exit_success;
}

Command command()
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
    air.run = run;
    return air;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
