// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the tables of docs/algorithms.md: how often the practical profile fails under
// the worst built-in jammer, and that it halts for every network size.
#include "attacks.h"
#include "protocol/algorithm.h"
#include "sim/estimate.h"
#include "sim/result.h"
#include "sim/trials.h"
#include "variants.h"

#include <boost/math/distributions/binomial.hpp>
#include <boost/program_options.hpp>
#include <fmt/format.h>

#include <iostream>

using namespace gr::epicast;

namespace
{

// Constants were chosen, and jammers are ranked, on seeds that the table does not use.
constexpr std::uint64_t ranking_seed = 1;
constexpr std::uint64_t table_seed = 20190622;

struct Options {
    std::string table;
    std::string algorithm;
    std::uint64_t trials = 0;
    std::uint64_t ranking_trials = 0;
    unsigned threads = 0;
    bool exact = false;
};

Slot last_informed(const RunResult& run)
{
    Slot last = 0;
    for (const NodeResult& node : run.nodes)
        last = std::max(last, node.informed_at.value_or(never));
    return last;
}

/// No uninformed halt can follow once all are informed, so a trial is first played only
/// to where most have come that far, and again in full if it has not.
std::uint64_t count_uninformed_halts(const Experiment& whole, const Trials& trials)
{
    std::vector<Slot> informed_slots;
    run_trials({whole.plan, whole.jammer, Engine::statistical}, {ranking_seed, 0, 200, 1},
               [&](std::uint64_t, std::uint64_t, const RunResult& run) {
                   informed_slots.push_back(last_informed(run));
               });
    std::sort(informed_slots.rbegin(), informed_slots.rend());
    ProtocolSettings settings = whole.plan.settings();
    settings.max_slots = informed_slots[1];

    std::uint64_t halts = 0;
    run_trials({Plan(settings), whole.jammer}, trials,
               [&](std::uint64_t, std::uint64_t seed, const RunResult& start) {
                   if (last_informed(start) == never)
                       halts +=
                           run_trial(whole, seed).outcome == Outcome::uninformed_halt;
               });
    return halts;
}

/// Real failures are too rare to rank jammers by, so steps are halved until they are not.
/// The ten that do most harm there are then ranked on twenty times the trials.
Attack worst_attack(const Plan& plan, const Options& options)
{
    ProtocolSettings weak = plan.settings();
    std::vector<Attack> attacks;
    std::vector<std::pair<std::uint64_t, std::size_t>> ranking;
    const auto rank = [&](std::uint64_t trials) {
        const Plan weak_plan(weak);
        for (auto& [score, index] : ranking)
            score = count_faults({weak_plan, attacks[index].jammer, Engine::statistical},
                                 {ranking_seed, 0, trials, options.threads});
        std::sort(ranking.rbegin(), ranking.rend());
    };
    do {
        (weak.a ? *weak.a : *weak.b) /= 2;
        attacks = attacks_on(Plan(weak));
        ranking.clear();
        for (std::size_t index = 0; index < attacks.size(); ++index)
            ranking.emplace_back(0, index);
        rank(options.ranking_trials);
    } while (ranking.front().first < 3);
    ranking.resize(10);
    rank(20 * options.ranking_trials);
    return attacks_on(plan)[ranking.front().second];
}

void safety_row(const Plan& plan, const Options& options)
{
    const Attack attack = worst_attack(plan, options);
    const Experiment experiment{plan, attack.jammer};
    const auto bound = [](std::uint64_t trials, std::uint64_t failures) {
        return boost::math::binomial::find_upper_bound_on_p(
            static_cast<double>(trials), static_cast<double>(failures), 0.05);
    };
    fmt::print("| {} | {} | {} | {} | ", plan.variant(), plan.nodes(), attack.name,
               attack.jammer.budget.value_or(0));

    // Adv cannot halt uninformed. It fails late in a run, if at all, and 30,000 whole
    // runs without a fault bound its rate by 1e-4.
    const bool fails_late = plan.traits().has_helpers;
    const double actions = estimate(plan, attack.jammer).value().node_cost * plan.nodes();
    const std::uint64_t whole_runs = fails_late && plan.nodes() <= 6
                                         ? options.trials * 3 / 10
                                         : options.trials / (actions < 1e4   ? 1
                                                             : actions < 1e5 ? 10
                                                                             : 100);
    const std::uint64_t faults =
        count_faults(experiment, {table_seed, 0, whole_runs, options.threads});
    if (fails_late) {
        fmt::print("| {} of {} | {:.2e} |\n", faults, whole_runs,
                   bound(whole_runs, faults));
    } else {
        const std::uint64_t halts = count_uninformed_halts(
            experiment, {table_seed, 0, options.trials, options.threads});
        fmt::print("{} | {} of {} | {:.2e} |\n", halts, faults, whole_runs,
                   bound(options.trials, halts));
    }
    std::fflush(stdout);
}

void safety_table(const Options& options)
{
    fmt::print("| Variant | n | Worst jammer | T | Uninformed halts in {} | Faults in "
               "whole runs | 95% bound |\n"
               "|---|--:|---|--:|--:|--:|--:|\n",
               options.trials);
    for (ProtocolSettings settings : five_variants(1, 8)) {
        for (const NodeId nodes : {2, 3, 6, 16}) {
            settings.nodes = nodes;
            if (options.algorithm.empty() ||
                options.algorithm == algorithm_names().of(settings.algorithm))
                safety_row(Plan(settings), options);
        }
    }
}

void halting_row(ProtocolSettings settings, const Options& options)
{
    const std::uint64_t trials = options.exact ? 1 : 20;
    std::string slots;
    std::uint64_t faults = 0;
    for (settings.nodes = 2; settings.nodes <= 128; ++settings.nodes) {
        const Experiment experiment{
            Plan(settings), {}, options.exact ? Engine::exact : Engine::statistical};
        faults += count_faults(experiment, {table_seed, 0, trials, options.threads});
        if (settings.nodes == 2 || settings.nodes == 6 || settings.nodes == 16 ||
            settings.nodes == 128)
            slots += fmt::format(" {} |", run_trial(experiment, table_seed).slots);
    }
    fmt::print("| {} | {} | {} of {} |{}\n", Plan(settings).variant(),
               settings.channels ? std::to_string(*settings.channels) : "", faults,
               127 * trials, slots);
    std::fflush(stdout);
}

void halting_table(const Options& options)
{
    fmt::print("| Variant | C | Faults | Slots, n = 2 | n = 6 | n = 16 | n = 128 "
               "|\n|---|--:|--:|--:|--:|--:|--:|\n");
    for (ProtocolSettings settings : five_variants(1, 1)) {
        halting_row(settings, options);
        for (const Channel channels :
             settings.channels ? std::vector<Channel>{3, 8} : std::vector<Channel>{}) {
            settings.channels = channels;
            halting_row(settings, options);
        }
    }
}

} // namespace

int main(int argc, char** argv)
{
    namespace po = boost::program_options;
    Options options;
    po::options_description known("Calibrates the practical profile. Options");
    auto add = known.add_options();
    add("help", "show this");
    add("table", po::value(&options.table)->default_value("safety"), "safety or halting");
    add("algorithm", po::value(&options.algorithm),
        "only the safety rows of core, multicast or adv");
    add("trials", po::value(&options.trials)->default_value(100000),
        "exact trials a row");
    add("ranking-trials", po::value(&options.ranking_trials)->default_value(500),
        "statistical trials a jammer");
    add("exact", po::bool_switch(&options.exact),
        "the halting table on the exact engine");
    add("threads", po::value(&options.threads), "all cores if not given");
    try {
        po::variables_map given;
        po::store(po::parse_command_line(argc, argv, known), given);
        po::notify(given);
        if (given.count("help") != 0)
            std::cout << known;
        else if (options.trials < 100 || options.ranking_trials < 50)
            throw po::error(
                "--trials must be 100 or more, and --ranking-trials 50 or more");
        else if (options.table == "safety")
            safety_table(options);
        else if (options.table == "halting")
            halting_table(options);
        else
            throw po::error("--table must be safety or halting");
    } catch (const po::error& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
