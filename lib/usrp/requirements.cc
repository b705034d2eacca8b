// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/requirements.h"

#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <uhd/exception.hpp>
#include <uhd/types/device_addr.hpp>

#include <algorithm>

namespace gr::epicast
{

namespace
{

bool names_a_device(const std::string& arguments)
{
    try {
        const ::uhd::device_addr_t address(arguments);
        const auto keys = {"type", "serial", "addr", "name", "resource", "mgmt_addr"};
        return std::any_of(keys.begin(), keys.end(), [&](const char* key) {
            return !address.get(key, "").empty();
        });
    } catch (const ::uhd::value_error&) {
        return false;
    }
}

} // namespace

void require_device(const UsrpSettings& usrp)
{
    if (!names_a_device(usrp.device))
        throw input_error(
            "name the radio with --device (usrp.device), by its serial=, addr=, name=, "
            "resource= or type=" +
            (usrp.device.empty() ? "" : "; " + in_quotes(usrp.device) + " does not"));
    if (!usrp.frequency_hz)
        throw input_error(
            "give the centre frequency with --frequency (usrp.frequency_hz)");
}

bool is_device_fault(const std::exception& error)
{
    return dynamic_cast<const ::uhd::exception*>(&error) != nullptr;
}

void require_end(const ProtocolSettings& protocol)
{
    if (!protocol.algorithm->traits().halts && !protocol.has_slot_limit())
        throw input_error("a flood never halts on air, so it needs --max-slots");
}

void require_run(const Settings& settings)
{
    require_device(settings.usrp);
    require_end(settings.protocol);
    if (!settings.usrp.start_time)
        throw input_error("give every radio the same --start-time (usrp.start_time), in "
                          "Unix seconds: `date -d '1 minute' +%s` prints one");
}

} // namespace gr::epicast
