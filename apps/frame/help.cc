// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/help.h"

#include "text/table.h"
#include "text/words.h"

#include <fmt/core.h>

namespace gr::epicast
{
namespace
{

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

std::string program_help()
{
    constexpr std::array headings = {"Simulate", "Run on USRPs", "Study", "Look up"};
    std::string text =
        "Usage: epicast COMMAND [ARGUMENTS]\n\n"
        "Broadcasts a message through jamming, at a cost far below the jammer's.\n";
    std::optional<Command::Group> group;
    for (const auto& command : commands()) {
        if (std::exchange(group, command.group) != command.group)
            text += fmt::format("\n{}:\n",
                                headings.at(static_cast<std::size_t>(command.group)));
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
