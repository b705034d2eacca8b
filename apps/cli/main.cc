// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/console.h"
#include "cli/installation.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace gr::epicast
{
namespace
{

const Command& command_named(const std::string& name)
{
    std::vector<std::string> names;
    for (const auto& command : commands()) {
        if (command.name == name)
            return command;
        names.push_back(command.name);
    }
    const auto meant = closest_or_prefix(lower_case(name), names);
    throw input_error(
        "unknown command " + in_quotes(name) + "; " +
        (meant.empty() ? "`epicast --help` lists them" : "did you mean " + meant + "?"));
}

int dispatch(std::vector<std::string> words)
{
    if (words.empty()) {
        std::fputs(program_help().c_str(), stderr);
        return exit_bad_input;
    }
    if (words.front() == "help" && words.size() > 1)
        words = {words[1], "--help"};
    const auto& first = words.front();
    if (first == "--help" || first == "-h" || first == "help") {
        print(program_help());
    } else if (first == "--version") {
        print("epicast " + installation().version + "\n");
    } else {
        const Command& command = command_named(first);
        const Arguments arguments(command, {words.begin() + 1, words.end()});
        if (!arguments.has("help"))
            return command.run(arguments);
        print(command_help(command));
    }
    return exit_success;
}

int fail(const char* cause, ExitStatus status)
{
    std::fprintf(stderr, "epicast: %s\n", cause);
    return status;
}

} // namespace
} // namespace gr::epicast

int main(int argc, char** argv)
{
    using namespace gr::epicast;
    std::signal(SIGXFSZ, SIG_IGN); // so that a write past a quota fails like any other
    log_to_standard_error();
    try {
        return dispatch({argv + 1, argv + argc});
    } catch (const input_error& error) {
        return fail(error.what(), exit_bad_input);
    } catch (const std::bad_alloc&) {
        return fail("out of memory", exit_fault);
    } catch (const std::exception& error) {
        return fail(error.what(), exit_fault);
    }
}
