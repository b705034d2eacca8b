// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"
#include "usrp/user_interface.h"

#include <gnuradio/epicast/errors.h>
#include <gnuradio/uhd/usrp_sink.h>
#include <gnuradio/uhd/usrp_source.h>

namespace gr::epicast
{

/// One USRP, as gr-uhd's two blocks.
struct Device {
    gr::uhd::usrp_source::sptr source;
    gr::uhd::usrp_sink::sptr sink; ///< null if it only listens
};

enum class Role { listener, node, jammer };

/// Opens, tunes and locks the device, and reads every setting back, since UHD coerces
/// them in silence. Throws input_error for a setting outside the device's range, and
/// device_error if it is missing, changes the sample rate or does not lock.
Device open_device(const Settings& settings, Role role, const UserInterface& user);

/// True of the families that obey underflow_policy: B100, B2xx and N2xx.
bool reports_each_late_burst_once(const Device& device);

/// The error for a device that has stopped delivering samples.
device_error silent_device(const UsrpSettings& usrp);

/// Sets the device to Unix time from usrp.time_source, and returns when the stream should
/// start so as to have settled by slot 0; at once if the run has begun. Call it after the
/// rates are set, since a B2xx counts time in ticks of a clock that they change. Throws
/// input_error if the start is too far off, either way, and device_error if no PPS comes.
void synchronise(gr::uhd::usrp_block& radio,
                 const Settings& settings,
                 const UserInterface& user);

} // namespace gr::epicast
