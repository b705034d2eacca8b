// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/installation.h"

namespace gr::epicast
{
namespace
{

/// A command that the Python package's module `_NAME` parses and runs.
Command python_command(const std::string& name, const std::string& summary)
{
    Command command{name, Command::Group::study, summary};
    command.raw = true;
    command.run = [name](const Arguments& arguments) -> int {
        exec_python_module("gnuradio.epicast._" + name, arguments.operands());
    };
    return command;
}

const Registration sweep_registration(python_command(
    "sweep", "run a grid of experiments, on all cores, a cluster or radios"));
const Registration report_registration(
    python_command("report", "draw a sweep or a run as a web page, with figures"));

} // namespace

} // namespace gr::epicast
