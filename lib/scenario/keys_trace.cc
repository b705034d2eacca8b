// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_trace_keys(Keys& keys, Settings& settings)
{
    auto& trace = settings.trace;
    keys.path("jammer.file", trace.file,
              "What the trace jammer plays: a slot,channel CSV or, with "
              "jammer.threshold_db, measured power.");
    keys.number("jammer.threshold_db", trace.threshold_db, {-300, 300},
                "Measured power above this, in the file's own dB, is jamming.");
    keys.whole("jammer.slots_per_reading", trace.slots_per_reading, 1, 1'000'000,
               "How long one reading, or one sweep of a spectrum, lasts.");
    keys.whole(
        "jammer.measured_channels", trace.channels, 1, 65'536,
        "How many channels a measurement covers. Unset: those that the network uses.");
    keys.number(
        "jammer.low_hz", trace.low_hz, {0, 1e12},
        "Where channel 0 begins in a measured spectrum. Unset: at its lowest frequency.");
    keys.number("jammer.high_hz", trace.high_hz, {0, 1e12},
                "Where the last channel ends in a measured spectrum. Unset: at its "
                "highest frequency.");
}

} // namespace gr::epicast
