// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/values.h"

namespace gr::epicast
{

/// What a jammer on a USRP did.
struct JamReport {
    bool finished = false;  ///< she played her schedule to its end
    std::uint64_t cost = 0; ///< of the bursts handed to the radio, late ones included
    std::uint64_t late_bursts = 0;
};

/// One line of JSON, without its '\n'.
std::string jam_report_json(const JamReport& report, const Values& scenario);
JamReport parse_jam_report(const std::string& json);

/// For people.
std::string jam_report_text(const JamReport& report);

} // namespace gr::epicast
