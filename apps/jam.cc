// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"
#include "results/json.h"
#include "scenario/key_file.h"
#include "scenario/resolve.h"
#include "text/numbers.h"
#include "usrp/tasks.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

int run_jam_command(const Arguments& arguments)
{
    const bool stated = arguments.has("cabled-or-shielded");
    if (!stated)
        throw input_error(
            "jamming on open air is illegal in most places. If no signal can "
            "leave your set-up, say so with --cabled-or-shielded");
    Settings settings = settings_of_any_radio(arguments);
    if (settings.has_network_time()) {
        settings.usrp.key_file =
            read_settings(arguments.scenario_file(), arguments.overrides()).usrp.key_file;
        if (settings.usrp.key_file.empty())
            throw input_error("with network time the jammer needs the nodes' --key, to "
                              "find their slots");
        settings.network_key = read_key_file(settings.usrp.key_file);
    }
    LineFile result_file(arguments.text("out"));

    Progress progress;
    int status = exit_broadcast_failed;
    const auto deliver = [&](const JamReport& report, double gain_db) {
        progress.clear();
        settings.usrp.jammer_gain_db = gain_db;
        const std::string json = jam_report_json(report, values_in_force(settings));
        const std::string text =
            (report.superframe ? "superframe " + with_commas(*report.superframe) + ", "
                               : "") +
            outcome_names.of(report.outcome) +
            (": the jammer spent " + with_commas(report.cost)) + "\n";
        do_all({[&] { result_file.add(json); },
                [&] { print(arguments.has("json") ? json + "\n" : text); }});
        status =
            report.outcome == Outcome::success || settings.protocol.superframes.count == 0
                ? exit_success
                : exit_broadcast_failed;
    };
    run_usrp_jammer(settings, stated, prepare_for_radio(arguments, progress), deliver);
    return status;
}

Command jam_command()
{
    Command jam{"jam", Command::Group::hardware,
                "run the jammer on a cabled or shielded USRP"};
    jam.details =
        "Plays the scenario's jamming schedule inside the channel plan, and ends when "
        "the budget is spent. It needs the nodes' scenario, frequency and start time, "
        "but no calibration, and their key only for network time. Unless --tx-gain is "
        "given, her gain is the nodes' plus what puts her jammer.power_db over them.";
    jam.takes_scenario = true;
    jam.options = {{"cabled-or-shielded", "",
                    "Your statement that no signal reaches open air. Required."},
                   {"key", "FILE", "", "usrp.key_file"}};
    add_run_options(jam, "usrp.jammer_gain_db");
    jam.run = run_jam_command;
    return jam;
}

const Registration jam_registration(jam_command());

} // namespace
} // namespace gr::epicast
