// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/experiment.h"
#include "frame/command.h"
#include "frame/console.h"
#include "results/tally.h"
#include "results/trace_writer.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <future>

namespace gr::epicast
{
namespace
{

/// Runs on another thread, so that this one is free to show the slot it has reached.
RunResult watched_run(const Experiment& experiment, std::uint64_t seed, EventSink sink)
{
    std::atomic<Slot> reached{0};
    const RunOptions options{std::move(sink), &stop_requested(), &reached};
    auto run = std::async(std::launch::async,
                          [&] { return run_trial(experiment, seed, options); });
    Progress progress;
    while (run.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready)
        progress.update([&] { return "slot " + with_commas(reached); });
    return run.get();
}

Result single_run(const Settings& settings,
                  const Experiment& experiment,
                  const std::string& trace_path)
{
    auto result = blank_result(settings, experiment);
    if (trace_path.empty()) {
        result.run = watched_run(experiment, settings.seed, nullptr);
        return result;
    }
    if (experiment.engine != Engine::exact)
        throw input_error(
            "--trace needs the exact engine: the other has no single events");
    TraceWriter trace(trace_path, settings);
    result.run = watched_run(experiment, settings.seed,
                             [&](const Event& event) { trace.record(event); });
    trace.finish(result);
    return result;
}

int run(const Arguments& arguments)
{
    Trials trials;
    trials.count = arguments.whole("trials", 1, 1, most_trials);
    trials.first = arguments.whole("first-trial", 0, 0, most_trials);
    trials.threads = arguments.whole("threads", 0, 0, most_threads);
    const bool as_json = arguments.has("json"), per_node = arguments.has("per-node");
    if (arguments.has("trace") && trials.count > 1)
        throw input_error("--trace records one trial; choose it with --first-trial");

    const auto settings = arguments.settings(Level::slots);
    const auto experiment = make_experiment(settings, arguments.text("engine", "exact"));
    if (trials.count == 1)
        return print_result(single_run(for_trial(settings, trials.first), experiment,
                                       arguments.text("trace")),
                            as_json, per_node);

    int status = exit_success;
    Tally tally;
    Progress progress;
    trials.stop = &stop_requested();
    run_experiment(settings, experiment, trials, [&](const Result& result) {
        if (result.run.outcome != Outcome::success)
            status = exit_broadcast_failed;
        if (!as_json)
            tally.add(result.run);
        if (as_json || per_node) {
            progress.make_way();
            print_result(result, as_json, per_node);
        }
        progress.update([&] {
            return "trial " + with_commas(result.trial - trials.first + 1) + " of " +
                   with_commas(trials.count);
        });
    });
    progress.clear();
    if (!as_json)
        print(tally.text(values_in_force(settings)));
    return status;
}

Command command()
{
    Command sim{"sim", Command::Group::simulation, "simulate broadcasts slot by slot"};
    sim.details =
        "Simulates a broadcast in the slot model. With several trials it prints their "
        "means, or with --json a line for each. Ctrl-C prints the result so far.";
    sim.takes_scenario = true;
    sim.options = {
        {"engine", "NAME",
         "exact (the default) plays every action; statistical draws each step's counts, "
         "and suits large networks and budgets."},
        {"trials", "N", "How many runs, each with its own seed. Default: 1."},
        {"first-trial", "N",
         "The number of the first trial, to repeat one of many. Default: 0."},
        {"threads", "N", "How many trials run at once. Default: one for each core."},
        {"trace", "FILE", "Writes every event of one run as JSON Lines."},
        {"per-node", "", "Lists every node in the result."},
        json_option()};
    sim.run = run;
    return sim;
}

const Registration registered(command());

} // namespace
} // namespace gr::epicast
