// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/trials.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <set>

using namespace gr::epicast;

namespace
{

const Experiment quick{Plan({3}), {&strategies::threshold, 2000}};

std::vector<std::uint64_t> fingerprints(const Trials& trials)
{
    std::vector<std::uint64_t> prints;
    run_trials(quick, trials,
               [&](std::uint64_t trial, std::uint64_t seed, const RunResult& run) {
                   CPPUNIT_ASSERT_EQUAL(trials.first + prints.size(), trial);
                   CPPUNIT_ASSERT_EQUAL(trial_seed(trials.seed, trial), seed);
                   prints.push_back(run.nodes[0].sends << 32U | run.nodes[2].noise);
               });
    return prints;
}

} // namespace

QA_TEST(results_do_not_depend_on_threads_or_on_where_a_batch_starts)
{
    const auto alone = fingerprints({5, 0, 500, 1});
    CPPUNIT_ASSERT(std::set(alone.begin(), alone.end()).size() > 400);
    for (const unsigned threads : {0, 2, 7})
        CPPUNIT_ASSERT(alone == fingerprints({5, 0, 500, threads}));
    CPPUNIT_ASSERT(std::vector(alone.begin() + 490, alone.end()) ==
                   fingerprints({5, 490, 10, 3}));
}

QA_TEST(trial_seeds_fit_a_double_and_do_not_repeat_across_seeds)
{
    std::set<std::uint64_t> seeds;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CPPUNIT_ASSERT_EQUAL(seed, trial_seed(seed, 0));
        for (std::uint64_t trial = 0; trial < 100; ++trial)
            seeds.insert(trial_seed(seed, trial));
    }
    CPPUNIT_ASSERT(seeds.size() == 10'000 && *seeds.rbegin() < std::uint64_t{1} << 53U);
}

QA_TEST(a_stop_ends_endless_trials_with_an_interrupted_one)
{
    for (const unsigned threads : {1, 3}) {
        std::atomic<bool> stop{false};
        std::vector<Outcome> outcomes;
        run_trials(quick, {1, 0, never, threads, &stop},
                   [&](std::uint64_t trial, std::uint64_t, const RunResult& run) {
                       outcomes.push_back(run.outcome);
                       stop = trial >= 10;
                   });
        CPPUNIT_ASSERT(outcomes.size() > 11 && outcomes.back() == Outcome::interrupted);
        CPPUNIT_ASSERT_EQUAL(
            std::ptrdiff_t{1},
            std::count(outcomes.begin(), outcomes.end(), Outcome::interrupted));
    }
}

QA_TEST(errors_on_either_side_reach_the_caller)
{
    const auto refuse = [](std::uint64_t, std::uint64_t, const RunResult&) {
        throw device_error("disk full");
    };
    QA_ASSERT_THROWS(run_trials(quick, {1, 0, never, 2}, refuse), device_error,
                     "disk full");
    QA_ASSERT_THROWS(run_trials({Plan({}), {&strategies::uniform}}, {1, 0, 9, 2}, refuse),
                     input_error, "jammer.budget");
}

QA_TEST(runs_that_cannot_finish_are_refused_up_front)
{
    const JammerSettings rich{&strategies::uniform, 1'000'000'000'000'000};
    for (const Algorithm* algorithm : {algorithms::core(), algorithms::flood()}) {
        ProtocolSettings settings{16, {}, algorithm};
        QA_ASSERT_THROWS(check_feasible({Plan(settings), rich}), input_error,
                         "cannot finish");
        check_feasible({Plan(settings), rich, Engine::statistical});
        settings.max_slots = 1'000'000;
        check_feasible({Plan(settings), rich});
    }
    const Experiment sparse{Plan({16}), {&strategies::uniform, 1'000'000'000'000}};
    check_feasible(sparse);
    QA_ASSERT_THROWS(check_feasible({sparse.plan, sparse.jammer, Engine::reference}),
                     input_error, "reference engine cannot finish");
    QA_ASSERT_THROWS(check_feasible({Plan({1U << 20U}), {}}), input_error,
                     "--engine statistical");
    QA_ASSERT_THROWS(
        check_feasible({Plan({6, {}, algorithms::adv(), Profile::paper}), {}}),
        input_error, "cannot halt");
    QA_ASSERT_THROWS(
        check_feasible(
            {Plan({2}), {&strategies::uniform, max_plan_slots}, Engine::statistical}),
        input_error, "overflow");
    ProtocolSettings slow{16, {}, algorithms::adv()};
    slow.alpha = 0.001;
    QA_ASSERT_THROWS(check_feasible({Plan(slow), {}}), input_error, "protocol.alpha");
    const JammerSettings uneven{&strategies::pulse, rich.budget, 1, 0.9, 100};
    QA_ASSERT_THROWS(
        check_feasible({Plan({16, {}, algorithms::core()}), uneven, Engine::statistical}),
        input_error, "jammed differently");
}
