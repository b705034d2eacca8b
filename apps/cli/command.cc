// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "text/words.h"

#include <algorithm>
#include <fmt/format.h>
#include <tuple>
#include <utility>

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
            {"messages", "FILE", "", "message.list"},
            {"superframes", "N", "", "superframe.count"},
            {"sources", "LIST", "", "network.sources"},
            {"jammer", "NAME", "", "jammer.strategy"},
            {"budget", "T", "", "jammer.budget"},
            {"seed", "N", "", "seed"},
            {"set", "KEY=VALUE",
             "Sets any key, and may be repeated; `epicast keys` lists them."}};
}

std::string option_help(const Option& option, const Keys& keys)
{
    constexpr std::size_t indent = 24;
    auto help = option.help;
    if (help.empty() && !option.key.empty()) {
        const Key& key = keys.find(option.key);
        help = (key.choices.empty() ? "" : joined(key.choices, ", ") + ". ") + key.help;
    }
    const auto name =
        "  --" + option.name + (option.value.empty() ? "" : " " + option.value);
    auto text = wrapped(help, indent);
    return name.size() + 2 > indent || text.empty() ? name + "\n" + text
                                                    : text.replace(0, name.size(), name);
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

std::string program_help()
{
    using Group = Command::Group;
    const Names<Group> headings = {{"Simulate", Group::simulation},
                                   {"Run on USRPs", Group::hardware},
                                   {"Study", Group::study},
                                   {"Look up", Group::reference}};
    std::string text =
        "Usage: epicast COMMAND [ARGUMENTS]\n\n"
        "Broadcasts a message through jamming, at a cost far below the jammer's.\n";
    std::optional<Command::Group> group;
    for (const auto& command : commands()) {
        if (std::exchange(group, command.group) != command.group)
            text += fmt::format("\n{}:\n", headings.of(command.group));
        text += fmt::format("  {:<11}{}\n", command.name, command.summary);
    }
    return text + "\n`epicast COMMAND --help` describes one; `epicast --version` prints "
                  "the version.\n";
}

std::string command_help(const Command& command)
{
    std::string text = "Usage: epicast " + command.name;
    for (const auto& operand : command.operands)
        text += " " + operand;
    if (!command.optional_operand.empty())
        text += " [" + command.optional_operand + "]";
    text += command.takes_scenario ? " [SCENARIO.toml] [OPTIONS]\n\n" : " [OPTIONS]\n\n";
    text += wrapped(command.details.empty() ? command.summary : command.details, 0) +
            "\nOptions:\n";
    Settings defaults;
    const Keys keys(defaults);
    for (const auto& option : command.all_options())
        text += option_help(option, keys);
    return text;
}

} // namespace gr::epicast
