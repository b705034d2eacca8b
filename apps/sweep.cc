// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/command.h"
#include "frame/installation.h"

namespace gr::epicast
{
namespace
{

int run(const Arguments& arguments)
{
    exec_python_module("gnuradio.epicast._sweep", arguments.operands());
}

Command command()
{
    Command sweep{"sweep", Command::Group::study,
                  "run a grid of experiments, on all cores or a cluster"};
    sweep.raw = true;
    sweep.run = run;
    return sweep;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
