// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/replay.h"
#include "cli/command.h"
#include "cli/console.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace gr::epicast
{
namespace
{

std::string json_line(const ListenResult& result)
{
    nlohmann::ordered_json line = {{"format", 1},
                                   {"slot", result.cell.slot},
                                   {"channel", result.cell.channel},
                                   {"heard", heard_names.of(result.heard)},
                                   {"power_db", std::round(100 * result.power_db) / 100},
                                   {"sha256", nullptr}};
    if (result.heard == Heard::message)
        line["sha256"] = sha256_hex(result.frame.payload);
    return line.dump() + "\n";
}

std::string plain_line(const ListenResult& result)
{
    const std::string text(result.frame.payload.begin(), result.frame.payload.end());
    return fmt::format("slot {:>6}  channel {:>3}  {:>6.1f} dB  {}{}\n", result.cell.slot,
                       result.cell.channel, result.power_db, heard_names.of(result.heard),
                       result.heard == Heard::message ? " " + in_quotes(text) : "");
}

std::string json_line(const FoundFrame& found, double seconds)
{
    const auto rounded = [](double value) { return std::round(100 * value) / 100; };
    const Frame& frame = found.frame;
    nlohmann::ordered_json line = {{"format", 1},
                                   {"slot", frame.slot},
                                   {"channel", found.channel},
                                   {"heard", frame_type_names.of(frame.type)},
                                   {"power_db", rounded(found.power_db)},
                                   {"sha256", nullptr},
                                   {"sender", frame.sender},
                                   {"time_s", seconds},
                                   {"snr_db", rounded(found.snr_db)},
                                   {"cfo_hz", rounded(found.cfo_hz)}};
    if (frame.type == FrameType::message)
        line["sha256"] = sha256_hex(frame.payload);
    return line.dump() + "\n";
}

std::string plain_line(const FoundFrame& found, double seconds)
{
    const Frame& frame = found.frame;
    const std::string text(frame.payload.begin(), frame.payload.end());
    return fmt::format("{:>10.6f} s  slot {:>6}  channel {:>3}  node {:>3}  {:>5.1f} dB  "
                       "{:>+6.0f} Hz  {}{}\n",
                       seconds, frame.slot, found.channel, frame.sender, found.snr_db,
                       found.cfo_hz, frame_type_names.of(frame.type),
                       frame.type == FrameType::message ? " " + in_quotes(text) : "");
}

/// A start time means that the frames were sent on air, where it names the run.
Settings capture_settings(const Arguments& arguments)
{
    Assignments assignments = arguments.overrides();
    if (arguments.has("key"))
        assignments.push_back({"usrp.key_file", arguments.text("key")});
    const Settings given = read_settings(arguments.scenario_file(), assignments,
                                         {{"radio.frame_version", "2"}});
    if (given.radio.frame_version != 2)
        throw input_error("only frames of radio.frame_version 2 can be found without "
                          "their slot's time");
    return completed(given, given.usrp.start_time ? Level::air : Level::loopback);
}

int search_other_capture(const Arguments& arguments)
{
    const Settings settings = capture_settings(arguments);
    const auto rate = static_cast<double>(layout_of(settings).sample_rate());
    StatedFormat stated{std::nullopt, arguments.text("datatype"), "--sample-rate",
                        "--datatype", rate};
    if (arguments.has("sample-rate"))
        stated.sample_rate = arguments.number("sample-rate", 0, {1e3, 1e11});

    const bool as_json = arguments.has("json");
    const std::atomic<bool>& stop = stop_requested();
    std::uint64_t frames = 0;
    const std::uint64_t undecoded =
        search_capture(arguments.operands().at(0), stated, settings,
                       [&](const std::vector<FoundFrame>& found) {
                           for (const FoundFrame& each : found)
                               print(as_json ? json_line(each, each.start / rate)
                                             : plain_line(each, each.start / rate));
                           frames += found.size();
                           return !stop;
                       });
    if (stop)
        warn("interrupted");
    else if (frames == 0 && undecoded > 0)
        warn("there are bursts, but none decodes. They must have radio.frame_version 2, "
             "and this scenario's radio.payload_bytes, channels, key, and seed or start "
             "time");
    else if (frames == 0)
        warn("there is no burst. Check --sample-rate and --datatype, the scenario's "
             "channels, and that the capture is centred on the band");
    if (!as_json)
        print(fmt::format("{} frames, and {} bursts that did not decode.\n",
                          with_commas(frames), with_commas(undecoded)));
    return stop ? exit_broadcast_failed : exit_success;
}

int run_replay_command(const Arguments& arguments)
{
    if (!is_own_recording(arguments.operands().at(0)))
        return search_other_capture(arguments);
    if (!arguments.overrides().empty() || !arguments.scenario_file().empty() ||
        arguments.has("sample-rate") || arguments.has("datatype"))
        throw input_error("this recording holds its own scenario and format, so replay "
                          "takes only --key, --noise and --json");

    const bool as_json = arguments.has("json"), with_noise = arguments.has("noise");
    const std::atomic<bool>& stop = stop_requested();
    Counts counts;
    replay(
        arguments.operands().at(0), arguments.text("key"),
        [&](const ListenResult& result) {
            ++counts[result.heard];
            if (result.heard != Heard::silence &&
                (result.heard != Heard::noise || with_noise))
                print(as_json ? json_line(result) : plain_line(result));
            return !stop;
        },
        warn);
    if (stop)
        warn("interrupted");
    if (!as_json)
        print(fmt::format(
            "Over all slots and channels: {} silent, {} with a message, {} "
            "with a beacon, {} noisy.\n",
            with_commas(counts[Heard::silence]), with_commas(counts[Heard::message]),
            with_commas(counts[Heard::beacon]), with_commas(counts[Heard::noise])));
    return stop ? exit_broadcast_failed : exit_success;
}

Command replay_command()
{
    Command replay{"replay", Command::Group::study,
                   "list the frames in a recording or a raw capture"};
    replay.details =
        "Passes every channel of every slot of a recording, made with "
        "--record, through the detector and the modem, and lists the frames. NAME may be "
        "a .sigmf archive, and the samples of any complex datatype. Any other capture, "
        "SigMF or raw, is searched for frames of radio.frame_version 2, under the "
        "scenario given; one made on air needs --key and --start-time.";
    replay.takes_scenario = true;
    replay.operands = {"NAME"};
    replay.options = {
        {"key", "FILE", "The network key, if it is no longer where the recording says."},
        {"noise", "", "Lists noise too."},
        {"sample-rate", "HZ", "Of a raw capture. Default: the scenario's."},
        {"datatype", "NAME",
         "Of a raw capture, as in cf32, ci16 or cu8. Default: its name's ending."},
        {"start-time", "SECONDS", "", "usrp.start_time"},
        json_option()};
    replay.run = run_replay_command;
    return replay;
}

const Registration replay_registration(replay_command());

} // namespace
} // namespace gr::epicast
