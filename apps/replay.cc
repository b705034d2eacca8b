// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording/replay.h"
#include "frame/command.h"
#include "frame/console.h"
#include "results/event_names.h"
#include "text/numbers.h"
#include "text/words.h"

#include <fmt/core.h>

#include <cmath>

namespace gr::epicast
{
namespace
{

std::string json_line(const Hearing& hearing)
{
    const bool is_message = hearing.heard == Heard::message;
    return fmt::format(
        R"({{"format":1,"slot":{},"channel":{},"heard":"{}","power_db":{},"sha256":{}}})"
        "\n",
        hearing.slot, hearing.channel, name_of(hearing.heard),
        std::isfinite(hearing.power_db) ? fmt::format("{:.2f}", hearing.power_db)
                                        : "null",
        is_message ? '"' + sha256_hex(hearing.payload) + '"' : "null");
}

std::string plain_line(const Hearing& hearing)
{
    const std::string text(hearing.payload.begin(), hearing.payload.end());
    return fmt::format("slot {:>6}  channel {:>3}  {:>6.1f} dB  {}{}\n", hearing.slot,
                       hearing.channel, hearing.power_db, name_of(hearing.heard),
                       hearing.heard == Heard::message ? " " + in_quotes(text) : "");
}

int run(const Arguments& arguments)
{
    const bool as_json = arguments.has("json"), with_noise = arguments.has("noise");
    std::array<std::uint64_t, heard_names.size()> counts{};
    replay(arguments.operands().at(0), arguments.text("key"),
           [&](const Hearing& hearing) {
               ++counts.at(static_cast<std::size_t>(hearing.heard));
               if (hearing.heard != Heard::silence &&
                   (hearing.heard != Heard::noise || with_noise))
                   print(as_json ? json_line(hearing) : plain_line(hearing));
           });
    if (!as_json)
        print(fmt::format("Over all slots and channels: {} silent, {} with a message, {} "
                          "with a beacon, {} noisy.\n",
                          with_commas(counts[0]), with_commas(counts[1]),
                          with_commas(counts[2]), with_commas(counts[3])));
    return exit_success;
}

Command command()
{
    Command replay{"replay", Command::Group::study,
                   "list what the receiver hears in a SigMF recording"};
    replay.details =
        "Passes every channel of every slot of a recording, made with "
        "--record, through the detector and the modem, and lists the frames.";
    replay.operands = {"NAME"};
    replay.options = {
        {"key", "FILE", "The network key, if it is no longer where the recording says."},
        {"noise", "", "Lists noise too."},
        json_option()};
    replay.run = run;
    return replay;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
