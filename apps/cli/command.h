// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/arguments.h"

namespace gr::epicast
{

enum ExitStatus { exit_success, exit_broadcast_failed, exit_bad_input, exit_fault };

struct Option {
    std::string name;  ///< without its dashes
    std::string value; ///< what the help calls its value; empty for a flag
    std::string help;  ///< empty for that of its key
    std::string key;   ///< the scenario key that it sets, if any
};

/// A subcommand. Its file registers it with `const Registration NAME(NAME_command());`.
struct Command {
    /// Where it is listed in the help.
    enum class Group { simulation, hardware, study, reference };

    std::string name;
    Group group = Group::simulation;
    std::string summary; ///< one short line
    std::string details; ///< a paragraph for its own help

    /// It takes a scenario file, --set, and the options that stand for keys.
    bool takes_scenario = false;
    /// The names of the operands that it requires, which come before any scenario file.
    std::vector<std::string> operands;
    /// The name of one more that it may take, if it takes no scenario.
    std::string optional_operand;
    std::vector<Option> options;
    /// Nothing is parsed, not even --help: Arguments::operands() gives every word.
    bool raw = false;

    /// Gives the exit status. input_error ends in status 2, any other exception in 3.
    std::function<int(const Arguments&)> run;

    /// Its own options, and the scenario's if it takes one.
    std::vector<Option> all_options() const;
};

struct Registration {
    explicit Registration(Command command);
};

/// In the order of the help.
const std::vector<Command>& commands();

/// The --json flag, which every command that prints a result has.
Option json_option();

std::string program_help();
std::string command_help(const Command& command);

} // namespace gr::epicast
