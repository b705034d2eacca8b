// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/experiment.h"
#include "cli/command.h"
#include "cli/console.h"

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

/// One trial, with every event if they are asked for.
int run_one_trial(const Arguments& arguments,
                  const Settings& settings,
                  const Experiment& experiment)
{
    std::optional<TraceWriter> trace;
    EventSink sink;
    if (arguments.has("trace")) {
        if (experiment.engine == Engine::statistical)
            throw input_error("--trace needs the exact engine or the reference: the "
                              "statistical one has no single events");
        trace.emplace(arguments.text("trace"), settings);
        sink = [&](const Event& event) { trace->record(event); };
    }
    ResultPrinter printer(settings, arguments.has("json"), arguments.has("per-node"));
    const Superframes& superframes = settings.protocol.superframes;
    if (superframes.is_series() && !trace) {
        run_experiment(settings, experiment,
                       {0, 0, 1, static_cast<unsigned>(arguments.integer("threads", 0)),
                        &stop_requested()},
                       [&](const Result& result) { printer.add(result); });
        return printer.finish();
    }

    Result result = blank_result(settings, experiment);
    for (std::uint64_t index = 0;; ++index) {
        result.run = watched_run(experiment.for_superframe(index), settings.seed, sink);
        const bool is_last = !superframes.has(index + 1) || stop_requested();
        if (trace)
            trace->add_result(result);
        if (trace && is_last)
            trace->finish();
        printer.add(result);
        if (is_last)
            return printer.finish();
    }
}

int run_sim_command(const Arguments& arguments)
{
    Trials trials;
    trials.count = arguments.integer("trials", 1, 1, max_trials);
    trials.first = arguments.integer("first-trial", 0, 0, max_trials);
    trials.threads = arguments.integer("threads", 0, 0, max_threads);
    const bool as_json = arguments.has("json"), per_node = arguments.has("per-node");
    if (arguments.has("trace") && trials.count > 1)
        throw input_error("--trace records one trial; choose it with --first-trial");

    const auto settings = arguments.settings(Level::slots);
    const auto experiment = make_experiment(settings, arguments.text("engine", "exact"));
    if (trials.count == 1)
        return run_one_trial(arguments, for_trial(settings, trials.first), experiment);
    require_finite_series(settings);

    trials.stop = &stop_requested();
    TrialPrinter printer(trials, as_json, per_node);
    run_experiment(settings, experiment, trials,
                   [&](const Result& result) { printer.add(result); });
    return printer.finish(settings);
}

Command sim_command()
{
    Command sim{"sim", Command::Group::simulation, "simulate broadcasts slot by slot"};
    sim.details =
        "Simulates a broadcast in the slot model. With several trials it prints their "
        "means, or with --json a line for each. Ctrl-C prints the result so far.";
    sim.takes_scenario = true;
    sim.options = {
        {"engine", "NAME",
         "exact (the default) plays every action; reference gives the same run from a "
         "plain loop over the slots; statistical draws each step's counts, "
         "and suits large networks and budgets."},
        {"trials", "N", "How many runs, each with its own seed. Default: 1."},
        {"first-trial", "N",
         "The number of the first trial, to repeat one of many. Default: 0."},
        {"threads", "N", "How many trials run at once. Default: one for each core."},
        {"trace", "FILE", "Writes every event of one run as JSON Lines."},
        {"per-node", "", "Lists every node in the result."},
        json_option()};
    sim.run = run_sim_command;
    return sim;
}

const Registration sim_registration(sim_command());

} // namespace
} // namespace gr::epicast
