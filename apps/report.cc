// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "cli/installation.h"

namespace gr::epicast
{
namespace
{

int run_report_command(const Arguments& arguments)
{
    exec_python_module("gnuradio.epicast._report", arguments.operands());
}

Command report_command()
{
    Command report{"report", Command::Group::study,
                   "draw a sweep or a run as a web page, with figures"};
    report.raw = true;
    report.run = run_report_command;
    return report;
}

const Registration report_registration(report_command());

} // namespace
} // namespace gr::epicast
