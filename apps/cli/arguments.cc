// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/arguments.h"

#include "cli/command.h"
#include "cli/console.h"
#include "scenario/resolve.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include <algorithm>

namespace gr::epicast
{
namespace
{

namespace po = boost::program_options;

[[noreturn]] void refuse_option(const std::string& word, const Command& command)
{
    std::vector<std::string> names;
    for (const auto& option : command.all_options())
        names.push_back("--" + option.name);
    const auto name = word.substr(0, word.find('='));
    const auto meant = closest_or_prefix(lower_case(name), names);
    throw input_error("unknown option " + in_quotes(name) + "; " +
                      (meant.empty() ? "`epicast " + command.name + " --help` lists them"
                                     : "did you mean " + meant + "?"));
}

std::vector<po::option> parse(const Command& command,
                              const std::vector<std::string>& words)
{
    po::options_description known;
    for (const auto& option : command.all_options())
        known.add_options()(option.name == "help" ? "help,h" : option.name.c_str(),
                            new po::untyped_value(/*zero_tokens=*/option.value.empty()));
    // No guessing: a script that abbreviates an option would break when one is added.
    const auto style =
        po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser(words).options(known).style(style).run().options;
    } catch (const po::unknown_option& error) {
        refuse_option(error.get_option_name(), command);
    } catch (const po::error& error) {
        throw input_error(error.what());
    }
}

Assignment assignment_from(const std::string& text)
{
    const auto equals = text.find('=');
    if (equals == std::string::npos)
        throw input_error("--set takes KEY=VALUE, not " + in_quotes(text));
    return {text.substr(0, equals), text.substr(equals + 1)};
}

} // namespace

Arguments::Arguments(const Command& command, const std::vector<std::string>& words)
{
    if (command.raw) {
        d_operands = words;
        return;
    }
    const auto options = command.all_options();
    for (const auto& parsed : parse(command, words)) {
        const auto value = parsed.value.empty() ? "" : parsed.value.front();
        const auto option =
            std::find_if(options.begin(), options.end(), [&](const Option& known) {
                return known.name == parsed.string_key;
            });
        if (option == options.end()) {
            d_operands.push_back(value);
            continue;
        }
        // Most likely a shell variable that was never set.
        if (value.empty() && !option->value.empty() && option->key != "message.text")
            throw input_error("--" + option->name +
                              " needs a value, and is given an empty one");
        d_options[option->name].push_back(value);
        if (option->name == "set")
            d_overrides.push_back(assignment_from(value));
        else if (!option->key.empty())
            d_overrides.push_back({option->key, option->value.empty() ? "true" : value});
    }
    if (!has("help"))
        take_operands(command);
}

void Arguments::take_operands(const Command& command)
{
    const auto required = command.operands.size();
    const auto allowed =
        required + (command.takes_scenario || !command.optional_operand.empty() ? 1 : 0);
    if (d_operands.size() < required)
        throw input_error(command.operands[d_operands.size()] +
                          " is missing; see `epicast " + command.name + " --help`");
    if (d_operands.size() > allowed)
        throw input_error("unexpected argument " + in_quotes(d_operands[allowed]) +
                          "; see `epicast " + command.name + " --help`");
    if (std::count(d_operands.begin(), d_operands.end(), "") > 0)
        throw input_error("an argument is empty where a file's name belongs");
    if (command.takes_scenario && d_operands.size() > required) {
        d_scenario_file = d_operands.back();
        d_operands.pop_back();
    }
}

std::vector<std::string> Arguments::texts(const std::string& option) const
{
    return has(option) ? d_options.at(option) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& option, const std::string& otherwise) const
{
    return has(option) ? d_options.at(option).back() : otherwise;
}

std::uint64_t Arguments::integer(const std::string& option,
                                 std::uint64_t otherwise,
                                 std::uint64_t min,
                                 std::uint64_t max) const
{
    if (has(option))
        Keys()
            .integer(("--" + option).c_str(), otherwise, min, max, "")
            .set(text(option));
    return otherwise;
}

double Arguments::number(const std::string& option, double otherwise, Range range) const
{
    if (has(option))
        Keys().number(("--" + option).c_str(), otherwise, range, "").set(text(option));
    return otherwise;
}

bool Arguments::overrides_key(const std::string& key) const
{
    return std::any_of(
        d_overrides.begin(), d_overrides.end(),
        [&](const Assignment& each) { return canonical_name(each.key) == key; });
}

Settings Arguments::settings(Level level, const Assignments& defaults) const
{
    auto settings = resolve_settings(level, d_scenario_file, d_overrides, defaults);
    for (const auto& warning : settings.warnings)
        warn(warning);
    stop_requested(); // from here on there may be files to finish
    return settings;
}

} // namespace gr::epicast
