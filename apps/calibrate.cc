// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"
#include "scenario/calibration_file.h"
#include "scenario/parts.h"
#include "text/output_file.h"
#include "text/words.h"
#include "usrp/tasks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace gr::epicast
{
namespace
{

std::string floor_table(const Settings& settings, const FloorEstimate& floor)
{
    const Layout layout = layout_of(settings);
    TableRows rows = {{"channel", "MHz", "dBFS", ""}};
    for (Channel channel = 0; channel < layout.channels(); ++channel) {
        const double hz = *settings.usrp.frequency_hz + layout.channel_offset_hz(channel);
        const auto& busy = floor.busy_channels;
        rows.push_back({std::to_string(channel), fmt::format("{:.3f}", hz / 1e6),
                        fmt::format("{:.2f}", floor.floor_db[channel]),
                        std::count(busy.begin(), busy.end(), channel) > 0 ? "busy" : ""});
    }
    return table_text(rows, ">>><");
}

std::string suggestion(const FloorEstimate& floor)
{
    const auto& busy = floor.busy_channels;
    std::vector<Channel> clean;
    for (Channel channel = 0; channel < floor.floor_db.size(); ++channel)
        if (std::count(busy.begin(), busy.end(), channel) == 0)
            clean.push_back(channel);
    if (busy.empty() || clean.empty())
        return "";
    return fmt::format(
        "To avoid the busy channels, give every radio the same list, of "
        "channels that are clean at all of them:\n    radio.use_channels = [{}]\n",
        fmt::join(clean, ", "));
}

std::string floor_json(const Settings& settings, const FloorEstimate& floor)
{
    return nlohmann::ordered_json{{"format", 1},
                                  {"kind", "calibration"},
                                  {"noise_floor_db", floor.floor_db},
                                  {"busy_channels", floor.busy_channels},
                                  {"overloaded_slots", floor.overloaded_slots},
                                  {"file", calibration_text(settings, floor)}}
               .dump() +
           "\n";
}

void warn_unless_quiet(const FloorEstimate& floor)
{
    if (!floor.busy_channels.empty())
        warn(fmt::format("the band was not quiet (busy channels: {}). A floor that is "
                         "too high turns jamming into silence: avoid them, or switch off "
                         "every transmitter and calibrate again",
                         fmt::join(floor.busy_channels, ", ")));
    if (floor.overloaded_slots > 0)
        warn(
            fmt::format("the band was not quiet: the receiver clipped in {} of {} slots. "
                        "Lower --rx-gain or add attenuation, and calibrate again",
                        floor.overloaded_slots, floor.slots));
}

int run_calibrate_command(const Arguments& arguments)
{
    Settings settings = settings_of_any_radio(arguments);
    settings.radio.use_channels.clear(); // a calibration covers the band, in its order
    const std::size_t slots = arguments.integer("slots", 400, 20, 100'000);
    const bool as_json = arguments.has("json");
    const std::string path =
        arguments.text("out", as_json ? "/dev/null" : "calibration.toml");
    OutputFile file(path);
    Progress progress;
    try {
        const auto floor =
            survey_floor(settings, slots, prepare_for_radio(arguments, progress));
        file.write(calibration_text(settings, floor));
        file.commit();
        print(as_json ? floor_json(settings, floor)
                      : floor_table(settings, floor) + "\nWrote " + path + ".\n" +
                            suggestion(floor));
        warn_unless_quiet(floor);
        return exit_success;
    } catch (const Stopped&) {
        warn("interrupted; nothing was written");
        return exit_broadcast_failed;
    }
}

Command calibrate_command()
{
    Command calibrate{"calibrate", Command::Group::hardware,
                      "measure a USRP's noise floor"};
    calibrate.details = "Listens to the band, with every transmitter off, and stores "
                        "each channel's floor with the frequency, gain and channel plan "
                        "that it holds for. It "
                        "never transmits.";
    calibrate.takes_scenario = true;
    calibrate.options = {
        {"out", "FILE",
         "The file to write. Default: calibration.toml, or with --json none."},
        json_option(),
        {"slots", "N", "How many slots to listen for. Default: 400."}};
    add_device_options(calibrate);
    calibrate.run = run_calibrate_command;
    return calibrate;
}

const Registration calibrate_registration(calibrate_command());

} // namespace
} // namespace gr::epicast
