// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/installation.h"

namespace gr::epicast
{
namespace
{

int run_sweep_command(const Arguments& arguments)
{
    exec_python_module("gnuradio.epicast._sweep", arguments.operands());
}

Command sweep_command()
{
    Command sweep{"sweep", Command::Group::study,
                  "run a grid of experiments, on all cores or a cluster"};
    sweep.raw = true;
    sweep.run = run_sweep_command;
    return sweep;
}

const Registration sweep_registration(sweep_command());

} // namespace
} // namespace gr::epicast
