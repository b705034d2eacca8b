// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/advice.h"

#include "text/numbers.h"

#include <fmt/core.h>

namespace gr::epicast
{

std::string late_burst_advice(std::uint64_t bursts, const Settings& settings)
{
    return fmt::format("late bursts, dropped by the radio: {}. Raise protocol.lookahead, "
                       "now {}, on every radio, or give this host less to do",
                       with_commas(bursts), settings.protocol.lookahead);
}

std::vector<std::string> advice_on(const Result& result, const Settings& settings)
{
    auto counts = result.iq.value().radio;
    const NodeResult& node = result.run.nodes.at(0);
    std::vector<std::string> advice;
    if (const auto late = counts["late_bursts"] + counts["underflows"])
        advice.push_back(late_burst_advice(late, settings));
    if (counts["overflows"] > 0)
        advice.push_back(fmt::format(
            "overflows: {}, which made {} listens count as noise. Use fewer channels for "
            "a "
            "lower sample rate, or enlarge the transport's buffers",
            with_commas(counts["overflows"]), with_commas(counts["listens_lost"])));
    if (!node.informed_at && node.halted_at)
        advice.emplace_back(
            "this node halted without the message. Check that the source was running, "
            "and "
            "that all radios share the key, start time, frequency and scenario");
    else if (!node.halted_at && node.listens() >= 100 && node.silence == 0)
        advice.emplace_back("this node never heard silence. Unless it was jammed "
                            "throughout, its noise floor is too low or its receiver "
                            "clips: check the gain, and calibrate again");
    return advice;
}

} // namespace gr::epicast
