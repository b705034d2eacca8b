// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"
#include "usrp/waiting.h"

namespace gr::uhd
{
class usrp_block;
}

namespace gr::epicast
{

/// Sets the device to Unix time from usrp.time_source. Call it after the rates are set,
/// since a B2xx counts time in ticks of a clock that they change. Throws device_error if
/// no PPS comes.
void set_device_time(gr::uhd::usrp_block& radio,
                     const UsrpSettings& usrp,
                     const Operator& user);

/// Returns when it is time to start the stream, so that it has settled by slot 0; at once
/// if the run has begun. Throws input_error if the start is too far off, either way.
void wait_for_start(gr::uhd::usrp_block& radio,
                    const Settings& settings,
                    const Operator& user);

} // namespace gr::epicast
