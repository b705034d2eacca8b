// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/replay.h"
#include "cli/command.h"
#include "cli/console.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/format.h>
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
        line["sha256"] = sha256_hex(result.payload);
    return line.dump() + "\n";
}

std::string plain_line(const ListenResult& result)
{
    const std::string text(result.payload.begin(), result.payload.end());
    return fmt::format("slot {:>6}  channel {:>3}  {:>6.1f} dB  {}{}\n", result.cell.slot,
                       result.cell.channel, result.power_db, heard_names.of(result.heard),
                       result.heard == Heard::message ? " " + in_quotes(text) : "");
}

int run_replay_command(const Arguments& arguments)
{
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
                   "list what the receiver hears in a SigMF recording"};
    replay.details =
        "Passes every channel of every slot of a recording, made with "
        "--record, through the detector and the modem, and lists the frames. NAME may be "
        "a .sigmf archive, and the samples of any complex datatype.";
    replay.operands = {"NAME"};
    replay.options = {
        {"key", "FILE", "The network key, if it is no longer where the recording says."},
        {"noise", "", "Lists noise too."},
        json_option()};
    replay.run = run_replay_command;
    return replay;
}

const Registration replay_registration(replay_command());

} // namespace
} // namespace gr::epicast
