// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "frame/command.h"

namespace gr::epicast
{

std::string program_help();
std::string command_help(const Command& command);

} // namespace gr::epicast
