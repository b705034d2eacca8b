// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/command.h"

#include <algorithm>
#include <tuple>

namespace gr::epicast
{
namespace
{

std::vector<Command>& registry()
{
    static std::vector<Command> all;
    return all;
}

std::vector<Option> scenario_options()
{
    return {{"nodes", "N", "", "network.nodes"},
            {"channels", "C", "", "network.channels"},
            {"algorithm", "NAME", "", "protocol.algorithm"},
            {"profile", "NAME", "", "protocol.profile"},
            {"max-slots", "N", "", "protocol.max_slots"},
            {"message", "TEXT", "", "message.text"},
            {"message-file", "FILE", "", "message.file"},
            {"jammer", "NAME", "", "jammer.strategy"},
            {"budget", "T", "", "jammer.budget"},
            {"seed", "N", "", "seed"},
            {"set", "KEY=VALUE",
             "Sets any key, and may be repeated; `epicast keys` lists them."}};
}

} // namespace

std::vector<Option> Command::all_options() const
{
    auto all = options;
    if (takes_scenario)
        for (auto& option : scenario_options())
            all.push_back(std::move(option));
    all.push_back({"help", "", "Prints this help."});
    return all;
}

Registration::Registration(Command command)
{
    auto& all = registry();
    const auto later = std::find_if(all.begin(), all.end(), [&](const Command& other) {
        return std::tie(command.group, command.name) < std::tie(other.group, other.name);
    });
    all.insert(later, std::move(command));
}

const std::vector<Command>& commands() { return registry(); }

Option json_option()
{
    return {"json", "", "Prints JSON, and nothing else, on standard output."};
}

} // namespace gr::epicast
