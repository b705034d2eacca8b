// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"
#include "usrp/user_interface.h"

namespace gr::epicast
{

/// Plays the scenario's jamming on its USRP, until the budget is spent or the user stops
/// it. Once anything may have been sent, `deliver` gets the report, even if device_error
/// follows. Nothing is opened without the user's statement `cabled_or_shielded`.
void run_usrp_jammer(const Settings& settings,
                     bool cabled_or_shielded,
                     const UserInterface& user,
                     const std::function<void(const JamReport&)>& deliver);

} // namespace gr::epicast
