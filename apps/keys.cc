// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/console.h"
#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

std::string default_text(const Key& key)
{
    return key.can_be_unset ? "" : value_text(key.get());
}

std::string for_terminal(const Key& key)
{
    const auto preset = default_text(key);
    return key.name + (preset.empty() ? "" : " = " + preset) + "\n" +
           wrapped(key.help + " Takes " + key.accepts + ".", 4);
}

std::string as_markdown_row(const Key& key)
{
    const auto preset = default_text(key);
    return fmt::format("| `{}` | {} | {} | {} |\n", key.name,
                       preset.empty() ? "unset" : "`" + preset + "`", key.accepts,
                       key.help);
}

/// The section of that name, or else the keys whose names hold `word`.
std::vector<Key> matching(const Keys& keys, const std::string& word)
{
    std::vector<Key> found;
    std::copy_if(keys.all().begin(), keys.all().end(), std::back_inserter(found),
                 [part = canonical_name(word)](const Key& key) {
                     return starts_with(key.name, part + ".");
                 });
    if (found.empty())
        std::copy_if(keys.all().begin(), keys.all().end(), std::back_inserter(found),
                     [part = canonical_name(word)](const Key& key) {
                         return key.name.find(part) != std::string::npos;
                     });
    if (found.empty())
        keys.find(word); // throws, with the key that was probably meant
    return found;
}

int run_keys_command(const Arguments& arguments)
{
    Settings defaults;
    const auto& words = arguments.operands();
    auto keys = matching(Keys(defaults), words.empty() ? "" : words.front());
    // Sections stay in the order in which they first appear.
    const auto section = [](const Key& key) {
        return key.name.substr(0, key.name.find('.'));
    };
    for (auto next = keys.begin(); next != keys.end();)
        next = std::stable_partition(next, keys.end(),
                                     [&, first = section(*next)](const Key& key) {
                                         return section(key) == first;
                                     });

    const bool as_markdown = arguments.has("markdown");
    std::string text =
        as_markdown ? "| Key | Default | Takes | Meaning |\n|---|---|---|---|\n" : "";
    for (const auto& key : keys)
        text += as_markdown ? as_markdown_row(key) : for_terminal(key);
    print(text);
    return exit_success;
}

Command keys_command()
{
    Command keys{"keys", Command::Group::reference, "list every key of a scenario"};
    keys.details = "Lists every key of a scenario, with its default and the values that "
                   "it takes. Set one in a TOML file, where the part before the dot is "
                   "the table, or with --set KEY=VALUE. A WORD, such as jammer or gain, "
                   "narrows the list.";
    keys.optional_operand = "WORD";
    keys.options = {{"markdown", "", "Prints the list as a Markdown table."}};
    keys.run = run_keys_command;
    return keys;
}

const Registration keys_registration(keys_command());

} // namespace
} // namespace gr::epicast
