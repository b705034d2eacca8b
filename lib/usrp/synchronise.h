// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"
#include "usrp/user_interface.h"

namespace gr::uhd
{
class usrp_block;
}

namespace gr::epicast
{

/// Sets the device to Unix time from usrp.time_source, and returns when the stream should
/// start so as to have settled by slot 0; at once if the run has begun. Call it after the
/// rates are set, since a B2xx counts time in ticks of a clock that they change. Throws
/// input_error if the start is too far off, either way, and device_error if no PPS comes.
void synchronise(gr::uhd::usrp_block& radio,
                 const Settings& settings,
                 const UserInterface& user);

} // namespace gr::epicast
