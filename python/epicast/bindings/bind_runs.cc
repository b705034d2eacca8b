// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "api/user_jammer.h"
#include "results/json.h"
#include "results/result.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"

#include <gnuradio/epicast/loopback.h>
#include <gnuradio/epicast/simulate.h>

#include <future>

namespace gr::epicast
{
namespace
{

/// Runs `work(stop)` without the GIL, and stops it if a signal handler raises.
template <typename Work>
auto interruptible(const Work& work)
{
    std::atomic<bool> stop = false;
    auto running = std::async(std::launch::async, [&] { return work(&stop); });
    const auto ends_soon = [&] {
        const py::gil_scoped_release others_may_run;
        return running.wait_for(std::chrono::milliseconds(50)) ==
               std::future_status::ready;
    };
    while (!ends_soon()) {
        if (PyErr_CheckSignals() != 0) {
            stop = true;
            throw py::error_already_set();
        }
    }
    return running.get();
}

/// `choose` is _jammer.py's, which shows the user's object only what her kind may know.
std::vector<std::string> simulate_against_python(const scenario::sptr& scenario,
                                                 const std::string& engine,
                                                 std::uint64_t trials,
                                                 std::uint64_t first_trial,
                                                 bool per_node,
                                                 const py::function& choose)
{
    const auto ask = [&](const SeenSlot& seen) {
        py::list events;
        for (const SeenEvent& each : seen.events)
            events.append(
                py::make_tuple(each.event, each.node, each.channel, each.heard));
        return choose(py::make_tuple(seen.trial, seen.slot, seen.unspent, seen.step,
                                     seen.step_start, seen.step_end, seen.channels,
                                     seen.p),
                      events, seen.busy, seen.source)
            .cast<std::vector<std::uint64_t>>();
    };
    return simulate_against(scenario, engine, trials, first_trial, per_node, ask, [] {
        if (PyErr_CheckSignals() != 0)
            throw py::error_already_set();
    });
}

std::string merge_results(const std::vector<std::string>& lines)
{
    std::vector<Result> parts;
    parts.reserve(lines.size());
    for (const std::string& line : lines)
        parts.push_back(parse_result(line, "a node's result"));

    return result_json(merged_result(parts.at(0), parts));
}

/// The cells that the scenario's jammer is to jam in a superframe's first slots, on air.
std::uint64_t scheduled_jamming(const std::map<std::string, std::string>& keys,
                                std::uint64_t superframe,
                                Slot slots)
{
    Assignments given;
    for (const auto& [key, text] : keys)
        given.push_back({key, text});
    const Settings settings = resolve_settings(Level::air, "", given);
    const Plan plan = Plan(settings.protocol).for_superframe(superframe);
    return make_schedule(jammer_of(settings), plan, settings.seed)
        ->spent_before(plan.first_slot() + slots);
}

} // namespace

void bind_runs(py::module& module)
{
    module.def("simulate", [](const scenario::sptr& scenario, const std::string& engine,
                              std::uint64_t trials, std::uint64_t first_trial,
                              unsigned threads, bool per_node) {
        return interruptible([&](const std::atomic<bool>* stop) {
            return simulate(scenario, engine, trials, first_trial, threads, per_node,
                            stop);
        });
    });
    module.def("loopback", [](const scenario::sptr& scenario) {
        return interruptible(
            [&](const std::atomic<bool>* stop) { return loopback(scenario, stop); });
    });
    module.def("simulate_against", &simulate_against_python);
    module.def("merge_results", &merge_results);
    module.def("scheduled_jamming", &scheduled_jamming);
}

} // namespace gr::epicast
