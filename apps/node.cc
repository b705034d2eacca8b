// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/radio_options.h"
#include "cli/record_option.h"
#include "results/json.h"
#include "text/numbers.h"
#include "text/words.h"
#include "usrp/requirements.h"
#include "usrp/tasks.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

int run_node_command(const Arguments& arguments)
{
    const Settings settings = arguments.settings(Level::air);
    require_run(settings);
    if (!arguments.has("index"))
        throw input_error("say which node this is with --index; 0 is the source");
    const RequestedFile result_file(arguments, "out");
    const RequestedFile message_file(arguments, "save-message");

    Progress progress;
    int status = exit_fault;
    NodeTask task{arguments.integer("index", 0),
                  requested_recording(arguments, settings)};
    const UserInterface user = prepare_for_radio(arguments, progress);
    std::exception_ptr unsaved;
    task.on_message = [&](const Bytes& message, Slot slot) {
        const std::string text(message.begin(), message.end());
        try {
            message_file.write(text);
        } catch (const std::exception& error) {
            user.warn(error.what()); // the node still has the message to relay
            unsaved = std::current_exception();
        }
        if (slot > 0)
            user.tell("received the message at slot " + with_commas(slot) + ": " +
                      in_quotes(text));
    };
    task.on_result = [&](const Result& result) {
        progress.clear();
        do_all({[&] { result_file.write(result_json(result) + "\n"); },
                [&] { status = print_result(result, arguments.has("json")); }});
    };
    try {
        run_usrp_node(settings, task, user);
    } catch (const device_error&) {
        if (task.recording && task.recording->slots_recorded() > 0)
            finish_recording(task.recording);
        throw;
    }
    finish_recording(task.recording);
    if (unsaved)
        std::rethrow_exception(unsaved);
    return status;
}

Command node_command()
{
    Command node{"node", Command::Group::hardware, "run one node on a USRP"};
    node.details = "Runs one node until it halts. Every radio of a run needs the same "
                   "scenario, key, frequency and start time, and its own index and "
                   "calibration. A node that starts late joins at the current slot. "
                   "Ctrl-C prints the result so far.";
    node.takes_scenario = true;
    node.options = {
        {"index", "N", "Which node this is. Node 0 has the message."},
        {"key", "FILE", "", "usrp.key_file"},
        {"calibration", "FILE", "", "usrp.calibration_file"},
        {"save-message", "FILE", "Writes the message there as soon as it arrives."}};
    add_run_options(node, "usrp.tx_gain_db");
    add_record_options(node);
    node.run = run_node_command;
    return node;
}

const Registration node_registration(node_command());

} // namespace
} // namespace gr::epicast
