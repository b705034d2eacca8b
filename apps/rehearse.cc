// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"
#include "text/numbers.h"
#include "usrp/requirements.h"
#include "virtual_usrp/rehearsal.h"

#include <gnuradio/epicast/errors.h>

#include <cstdio>

namespace gr::epicast
{
namespace
{

/// Each takes five descriptors here, and a process may often have only 1,024.
constexpr NodeId max_nodes = 128;

int run_rehearse_command(const Arguments& arguments)
{
    // A host that the air waits for must not be taken for a device that has gone silent.
    const Settings settings =
        settings_of_virtual_air(arguments, {{"network.nodes", "4"},
                                            {"usrp.frequency_hz", "2.45e9"},
                                            {"usrp.silence_timeout_s", "60"}});
    require_end(settings.protocol);
    if (settings.protocol.nodes > max_nodes)
        throw input_error(
            "network.nodes: a rehearsal has a process for each node, and at most " +
            std::to_string(max_nodes));
    if (!load_virtual_usrp())
        throw device_error(
            "the virtual USRP cannot be loaded; `epicast doctor` says why");
    const std::atomic<bool>& stop = stop_requested();
    Rehearsal rehearsal(settings, requested_pacing(arguments, std::nullopt),
                        arguments.texts("fault"));

    Progress progress;
    const auto relay = [&](const std::string& line) {
        progress.clear();
        std::fprintf(stderr, "%s\n", line.c_str());
    };
    ResultPrinter printer(settings, arguments.has("json"), true);
    const auto has_sent_list = [&] {
        return settings.message.ends_with_list && printer.list_is_sent();
    };
    const auto print_results = [&] {
        for (const Result& result : rehearsal.take_results()) {
            progress.make_way();
            if (!has_sent_list())
                printer.add(result);
        }
    };
    while (rehearsal.step(relay)) {
        print_results();
        if (stop || has_sent_list())
            rehearsal.interrupt();
        progress.update([&] {
            const double seconds = rehearsal.air_seconds();
            return seconds < 0 ? "setting up the radios"
                               : duration_text(seconds) + " on air";
        });
    }
    progress.clear();
    print_results();
    const int status = printer.finish();
    return rehearsal.faulted() ? exit_fault : status;
}

Command rehearse_command()
{
    Command rehearse{"rehearse", Command::Group::hardware,
                     "run the nodes and the jammer on virtual USRPs, through UHD"};
    rehearse.details =
        "Starts a virtual air, a `node` process for each node (4 by default) and `jam`, "
        "and merges their results. It replaces the scenario's device, start time, key "
        "and "
        "calibration, so it never opens hardware. The air's clock runs as fast as the "
        "slowest process allows. Ctrl-C prints the result so far.";
    rehearse.takes_scenario = true;
    rehearse.options = {
        {"fault", "[RADIO:]NAME=VALUE",
         "Injects a fault into every node, or into one node's index or `jammer`, and may "
         "be repeated: late=SHARE, overflows=PER_SECOND, overflow_s=S, silent_after_s=S, "
         "host_error_s=S, stall_s=S, switching_us=T, model=x3xx, num_recv_frames=N, "
         "num_send_frames=N, master_clock_rate=HZ, lacks=reference|gps|gpsdo|lo|pps."},
        {"time-source", "NAME", "", "usrp.time_source"},
        json_option()};
    add_pacing_options(rehearse);
    rehearse.run = run_rehearse_command;
    return rehearse;
}

const Registration rehearse_registration(rehearse_command());

} // namespace
} // namespace gr::epicast
