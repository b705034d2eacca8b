// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/line_reader.h"
#include "cli/radio_options.h"
#include "cli/record_option.h"
#include "results/json.h"
#include "scenario/parts.h"
#include "text/numbers.h"
#include "text/words.h"
#include "usrp/requirements.h"
#include "usrp/tasks.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>
#include <unistd.h>

#include <filesystem>

namespace gr::epicast
{
namespace
{

/// The longest message sets the slots and the steps, and relays cannot guess it.
void require_shared_length(const Arguments& arguments, const Settings& settings)
{
    const bool is_own = arguments.overrides_key("message.text") ||
                        arguments.overrides_key("message.file") ||
                        arguments.overrides_key("message.list");
    const bool is_known =
        settings.is_given("radio.message_bytes") ||
        (settings.is_given("radio.payload_bytes")
             ? settings.protocol.max_fragments == 1
             : settings.radio.message_bytes == RadioSettings().message_bytes);
    if (is_own && !is_known)
        throw input_error("the message is too long for nodes that are not told of it; "
                          "set radio.message_bytes = " +
                          std::to_string(settings.radio.message_bytes) +
                          " on every radio");
}

/// Shows and saves the messages that arrive.
class MessageOutput
{
public:
    MessageOutput(const Arguments& arguments, const Settings& settings, NodeId node)
        : d_latest(arguments, "save-message"), d_folder(arguments.text("save-messages")),
          d_node(node),
          d_prints(settings.protocol.superframes.is_series() && !arguments.has("json"))
    {
        std::error_code ignored;
        if (!d_folder.empty() &&
            !std::filesystem::create_directories(d_folder, ignored) &&
            !std::filesystem::is_directory(d_folder, ignored))
            throw input_error("--save-messages needs a folder, and cannot make " +
                              d_folder.string());
    }

    void add(const MessageHeld& held, const UserInterface& user)
    {
        const Message& message = held.message;
        const std::string text(message.bytes.begin(), message.bytes.end());
        const bool is_received = message.source != d_node;
        try {
            do_all({[&] { d_latest.write(text); },
                    [&] {
                        if (!d_folder.empty() && is_received)
                            write_file(d_folder / fmt::format("{}-{:010}", message.source,
                                                              message.sequence),
                                       text);
                    },
                    [&] {
                        if (d_prints && is_received)
                            print((isatty(STDOUT_FILENO) != 0
                                       ? fmt::format("node {}: {}", message.source,
                                                     escaped(text))
                                       : text) +
                                  "\n");
                    }});
        } catch (const std::exception& error) {
            user.warn(error.what()); // the node still has messages to relay
            d_failure = std::current_exception();
        }
        if (is_received && !d_prints)
            user.tell("received the message at slot " + with_commas(held.elapsed) + ": " +
                      in_quotes(text));
    }

    void check() const
    {
        if (d_failure)
            std::rethrow_exception(d_failure);
    }

private:
    RequestedFile d_latest;
    std::filesystem::path d_folder;
    NodeId d_node;
    bool d_prints;
    std::exception_ptr d_failure;
};

int run_node_command(const Arguments& arguments)
{
    const Settings settings = arguments.settings(Level::air);
    require_run(settings);
    require_shared_length(arguments, settings);
    if (!arguments.has("index"))
        throw input_error("say which node this is with --index; 0 is the source");
    const NodeId index = checked_node(settings, arguments.integer("index", 0));
    LineFile result_file(arguments.text("out"));
    MessageOutput messages(arguments, settings, index);

    Progress progress;
    NodeTask task{index, requested_recording(arguments, settings)};
    const UserInterface user = prepare_for_radio(arguments, progress);
    const Superframes& superframes = settings.protocol.superframes;
    std::optional<LineReader> input;
    if (superframes.is_series() && superframes.is_source(index) &&
        !settings.message.list) {
        task.sends_scenario =
            settings.is_given("message.text") || settings.is_given("message.file");
        task.next_message = [&lines = input.emplace(settings, user.warn)] {
            return lines.next();
        };
    }
    task.on_message = [&](const MessageHeld& held) {
        progress.make_way();
        messages.add(held, user);
    };

    // A node cannot tell what became of a list, so its outcomes decide its status.
    Settings own = settings;
    own.message.list.reset();
    ResultPrinter printer(own, arguments.has("json"), false);
    printer.divert_text([quiet = arguments.has("quiet")](std::string_view text) {
        if (!quiet)
            std::fwrite(text.data(), 1, text.size(), stderr);
    });
    task.on_result = [&](const Result& result) {
        progress.clear();
        do_all({[&] { result_file.add(result_json(result)); },
                [&] { printer.add(result); }});
    };
    try {
        run_usrp_node(settings, task, user);
    } catch (const device_error&) {
        if (task.recording && task.recording->slots_recorded() > 0)
            finish_recording(task.recording);
        throw;
    }
    progress.clear();
    const int status = printer.finish();
    finish_recording(task.recording);
    messages.check();
    return status;
}

Command node_command()
{
    Command node{"node", Command::Group::hardware, "run one node on a USRP"};
    node.details = "Runs one node until it halts. Every radio of a run needs the same "
                   "scenario, key, frequency and start time, and its own index and "
                   "calibration. A node that starts late joins at the current slot. "
                   "Ctrl-C prints the result so far. With --superframes, a source sends "
                   "each line of standard input, every node prints the messages of the "
                   "others, and a late one joins at the next superframe.";
    node.takes_scenario = true;
    node.options = {
        {"index", "N",
         "Which node this is. Node 0 has the message, unless --sources says otherwise."},
        {"key", "FILE", "", "usrp.key_file"},
        {"calibration", "FILE", "", "usrp.calibration_file"},
        {"save-message", "FILE", "Writes the message there as soon as it arrives."},
        {"save-messages", "DIR",
         "Writes each message that it receives there, as SOURCE-SEQUENCE."}};
    add_run_options(node, "usrp.tx_gain_db");
    add_record_options(node);
    node.run = run_node_command;
    return node;
}

const Registration node_registration(node_command());

} // namespace
} // namespace gr::epicast
