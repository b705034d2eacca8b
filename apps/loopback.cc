// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/experiment.h"
#include "flowgraphs/loopback_network.h"
#include "frame/console.h"
#include "frame/record_option.h"
#include "results/trace_writer.h"
#include "text/numbers.h"

namespace gr::epicast
{
namespace
{

int run(const Arguments& arguments)
{
    const Settings settings = for_trial(arguments.settings(Level::loopback),
                                        arguments.whole("trial", 0, 0, most_trials));
    LoopbackOptions options;
    options.run.stop = &stop_requested();
    options.recording = requested_recording(arguments, settings);

    std::optional<TraceWriter> trace;
    if (arguments.has("trace")) {
        trace.emplace(arguments.text("trace"), settings);
        options.run.sink = [&](const Event& event) { trace->record(event); };
    }

    Progress progress;
    options.progress = [&](const RunResult& so_far) {
        progress.update([&] {
            const Totals totals = totals_of(so_far);
            return "slot " + with_commas(so_far.slots) + ": " +
                   with_commas(totals.informed) + " informed, " +
                   with_commas(totals.halted) + " halted";
        });
    };
    const Result result = run_loopback(settings, options);
    progress.clear();

    const int status = print_result(result, arguments.has("json"), true);
    if (trace)
        trace->finish(result);
    finish_recording(options.recording);
    return status;
}

Command command()
{
    Command loopback{"loopback", Command::Group::simulation,
                     "run the whole network as IQ samples in one flowgraph"};
    loopback.details = "Runs every node's modem and detector, and the jammer, over a "
                       "simulated channel in virtual time. On the default channel the "
                       "result is that of `sim`. Ctrl-C prints the result so far.";
    loopback.takes_scenario = true;
    loopback.options = {
        {"trial", "N", "Uses the seed of this trial of `sim` or a sweep. Default: 0."},
        {"trace", "FILE", "Writes every event of the run as JSON Lines."},
        json_option()};
    add_record_options(loopback);
    loopback.run = run;
    return loopback;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
