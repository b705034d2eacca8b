// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_usrp_keys(Keys& keys, Settings& settings)
{
    auto& usrp = settings.usrp;
    keys.text("usrp.device", usrp.device, "UHD device arguments.");
    keys.number("usrp.frequency_hz", usrp.frequency_hz, Range::above(0, 1e11),
                "The centre of the band.");
    keys.whole("usrp.start_time", usrp.start_time, 0, 1ULL << 33U,
               "The device time at which slot 0 begins, in whole seconds.");
    keys.path("usrp.key_file", usrp.key_file,
              "The network's key, from `epicast keygen`.");
}

} // namespace gr::epicast
