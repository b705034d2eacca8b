// SPDX-License-Identifier: GPL-3.0-or-later
#include "frame/command.h"
#include "frame/installation.h"

namespace gr::epicast
{
namespace
{

int run(const Arguments& arguments)
{
    exec_python_module("gnuradio.epicast._report", arguments.operands());
}

Command command()
{
    Command report{"report", Command::Group::study,
                   "draw a sweep or a run as a web page, with figures"};
    report.raw = true;
    report.run = run;
    return report;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
