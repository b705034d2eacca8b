// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/loopback.h"
#include "api/experiment.h"
#include "cli/console.h"
#include "cli/record_option.h"
#include "results/trace_writer.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <mutex>
#include <thread>

namespace gr::epicast
{
namespace
{

int run_once(const Arguments& arguments, const Settings& settings, unsigned threads)
{
    LoopbackOptions options;
    options.threads = threads;
    options.run.stop = &stop_requested();
    options.recording = requested_recording(arguments, settings);

    std::optional<TraceWriter> trace;
    if (arguments.has("trace")) {
        trace.emplace(arguments.text("trace"), settings);
        options.run.sink = [&](const Event& event) { trace->record(event); };
    }

    Progress progress;
    options.warn = [&](const std::string& warning) {
        progress.clear();
        warn(warning);
    };
    options.progress = [&](const RunResult& so_far) {
        progress.update([&] {
            const Totals totals = totals_of(so_far);
            return (so_far.superframe
                        ? "superframe " + with_commas(*so_far.superframe) + ", "
                        : "") +
                   "slot " + with_commas(so_far.slots) + ": " +
                   with_commas(totals.informed) + " informed, " +
                   with_commas(totals.halted) + " halted";
        });
    };
    ResultPrinter printer(settings, arguments.has("json"), true);
    const bool is_series = settings.protocol.superframes.is_series();
    options.on_result = [&](const Result& result) {
        if (trace)
            trace->add_result(result);
        progress.make_way();
        if (is_series)
            printer.add(result);
    };
    const Result last = run_loopback(settings, options);
    progress.clear();
    int status = exit_fault;
    do_all({[&] {
                if (trace)
                    trace->finish();
            },
            [&] { finish_recording(options.recording); },
            [&] {
                if (!is_series)
                    printer.add(last);
                status = printer.finish();
            }});
    return status;
}

int run_loopback_command(const Arguments& arguments)
{
    Trials trials;
    trials.count = arguments.integer("trials", 1, 1, max_trials);
    trials.first = arguments.integer("trial", 0, 0, max_trials);
    trials.threads = arguments.integer("threads", 0, 0, max_threads);
    const Settings settings = arguments.settings(Level::loopback);
    if (trials.count == 1)
        return run_once(arguments, for_trial(settings, trials.first), trials.threads);
    for (const std::string option : {"trace", "record", "record-slots"})
        if (arguments.has(option))
            throw input_error("--" + option + " takes one trial; choose it with --trial");

    require_finite_series(settings);
    trials.stop = &stop_requested();
    TrialPrinter printer(trials, arguments.has("json"), false);
    const unsigned cores =
        trials.threads != 0 ? trials.threads : std::thread::hardware_concurrency();
    const auto threads_each = static_cast<unsigned>((cores - 1) / trials.count + 1);
    const auto jammer_recording = looped_recording_of(settings);
    std::once_flag warned;
    run_in_order(trials, settings.protocol.nodes,
                 [&](std::uint64_t trial, const std::atomic<bool>* stop) {
                     LoopbackOptions options{{{}, stop}, threads_each};
                     options.jammer_recording = jammer_recording;
                     options.warn = [&](const std::string& warning) {
                         std::call_once(warned, warn, warning);
                     };
                     std::vector<Result> results;
                     options.on_result = [&](const Result& result) {
                         results.push_back(result);
                     };
                     run_loopback(for_trial(settings, trial), options);
                     return [&, results = std::move(results)] {
                         for (const Result& result : results)
                             printer.add(result);
                         return !was_stopped(results.back().run, trials.stop) &&
                                !(results.back().run.superframe && *trials.stop);
                     };
                 });
    return printer.finish(settings);
}

Command loopback_command()
{
    Command loopback{"loopback", Command::Group::simulation,
                     "run the whole network as IQ samples"};
    loopback.details = "Runs every node's modem and detector, and the jammer, over a "
                       "simulated channel in virtual time. On the default channel the "
                       "result is that of `sim`. Ctrl-C prints the result so far.";
    loopback.takes_scenario = true;
    loopback.options = {
        {"trial", "N", "Uses the seed of this trial of `sim` or a sweep. Default: 0."},
        {"trials", "N",
         "How many runs, from that trial on. Several print their means, or with --json a "
         "line each. Default: 1."},
        {"threads", "N", "How many cores to use. Default: all."},
        {"trace", "FILE", "Writes every event of the run as JSON Lines."},
        json_option()};
    add_record_options(loopback);
    loopback.run = run_loopback_command;
    return loopback;
}

const Registration loopback_registration(loopback_command());

} // namespace
} // namespace gr::epicast
