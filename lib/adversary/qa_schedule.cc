// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/schedule.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

/// Every registered schedule that spends a budget of its own accord.
std::vector<const Strategy*> budgeted()
{
    std::vector<const Strategy*> found;
    for (const auto& [name, strategy] : strategy_names().entries)
        if (strategy != &strategies::none && strategy != &strategies::trace &&
            std::dynamic_pointer_cast<Schedule>(
                make_jammer({strategy, 1}, Plan({4, {}, algorithms::adv()}), 0)))
            found.push_back(strategy);
    return found;
}

template <typename Number>
Number pick(Number min, Number max)
{
    return *rc::gen::resize(100, rc::gen::inRange<Number>(min, max + 1));
}

Plan any_plan(const Strategy* strategy)
{
    ProtocolSettings settings;
    settings.nodes = pick(2, 20);
    settings.algorithm = strategy == &strategies::good_phase
                             ? algorithms::adv()
                             : algorithm_names().entries.at(pick(0, 2)).second;
    if (pick(0, 1) == 1 || settings.algorithm == algorithms::adv())
        settings.channels = pick(1, 9);
    settings.a = settings.algorithm == algorithms::core() ? 20 : 0.3;
    settings.b = 5;
    settings.lookahead = pick(0, 3);
    settings.broadcast.first_slot = pick(0, 1) * pick(1, 100);
    return Plan(settings);
}

JammerSettings any_jammer(const Strategy* strategy)
{
    JammerSettings jammer{strategy, pick(0, 900), pick(0, 10) / 10.0, pick(0, 10) / 10.0};
    jammer.period = pick(1, 40);
    jammer.dwell = pick(1, 5);
    if (pick(0, 1) == 1)
        jammer.channels = {4, 0, 2, 2};
    return jammer;
}

void check_against_a_replay(const Strategy* strategy)
{
    const Plan plan = any_plan(strategy);
    const JammerSettings jammer = any_jammer(strategy);
    const auto schedule = make_schedule(jammer, plan, pick(0, 1000));
    std::uint64_t spent = 0;
    Slot clear_from = 0;
    for (Slot slot = 0; slot < 400; ++slot) {
        std::vector<Channel> jammed;
        for (Channel channel = 0; channel < 12; ++channel) {
            if (schedule->jammed(slot, channel))
                jammed.push_back(channel);
        }
        RC_ASSERT(schedule->channels(slot) == jammed);
        RC_ASSERT(schedule->spent_before(slot) == spent);
        spent += jammed.size();
        if (!jammed.empty()) {
            RC_ASSERT(jammed.back() < plan.channels_at(slot));
            RC_ASSERT(schedule->next_jammed(clear_from) == slot);
            clear_from = slot + 1;
        }
    }
    RC_ASSERT(schedule->next_jammed(clear_from) >= 400U);
    RC_ASSERT(schedule->spent_before(never) <= jammer.budget.value_or(0));
}

} // namespace

QA_TEST(every_answer_agrees_with_a_replay_cell_by_cell)
{
    for (const Strategy* strategy : budgeted())
        CPPUNIT_ASSERT(rc::check([=] { check_against_a_replay(strategy); }));
}

QA_TEST(every_strategy_spends_exactly_its_budget)
{
    for (const Strategy* strategy : budgeted()) {
        for (const Algorithm* algorithm :
             {algorithms::core(), algorithms::multicast(), algorithms::adv()}) {
            if (strategy == &strategies::good_phase && algorithm != algorithms::adv())
                continue;
            for (const std::uint64_t budget : {1ULL, 1001ULL, 100'000'000'000'003ULL}) {
                const auto schedule =
                    make_schedule({strategy, budget}, Plan({16, 8, algorithm}), 5);
                const Slot last = schedule->end() - 1;
                CPPUNIT_ASSERT_EQUAL(budget, schedule->spent_before(last) +
                                                 schedule->channels(last).size());
                CPPUNIT_ASSERT_EQUAL(never, schedule->next_jammed(last + 1));
                CPPUNIT_ASSERT(schedule->channels(last + 1).empty());
            }
        }
    }
}

QA_TEST(a_trace_pays_for_cells_that_nobody_could_hear)
{
    JammerSettings jammer{&strategies::trace};
    jammer.cells = std::make_shared<std::vector<Cell>>(
        std::vector<Cell>{{3, 0}, {3, 7}, {9, 1}, {9, 2}});
    const Plan two_channels({4});
    const auto whole = make_schedule(jammer, two_channels, 0);
    CPPUNIT_ASSERT(whole->jammed(3, 7) && whole->jammed(9, 1) && !whole->jammed(3, 1));
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{4}, whole->spent_before(10));
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{2}, whole->hits_before(10));
    CPPUNIT_ASSERT_EQUAL(Slot{9}, whole->next_jammed(4));

    jammer.budget = 3;
    CPPUNIT_ASSERT(make_schedule(jammer, two_channels, 0)->channels(9) ==
                   std::vector<Channel>{1});
}

QA_TEST(no_jammer_jams_nothing)
{
    const auto schedule = make_schedule({&strategies::none, 100}, Plan({}), 0);
    CPPUNIT_ASSERT_EQUAL(never, schedule->next_jammed(0));
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, schedule->spent_before(never));
}

QA_TEST(settings_that_cannot_work_name_their_key)
{
    const Plan plan({});
    QA_ASSERT_THROWS(make_schedule({&strategies::uniform}, plan, 0), input_error,
                     "jammer.budget");
    QA_ASSERT_THROWS(make_schedule({&strategies::trace}, plan, 0), input_error,
                     "jammer.file");
    QA_ASSERT_THROWS(make_schedule({&strategies::random, 9, 1.5}, plan, 0), input_error,
                     "jammer.fraction");
    QA_ASSERT_THROWS(make_schedule({&strategies::pulse, 9, 1, 0.5, 0}, plan, 0),
                     input_error, "jammer.period");
    QA_ASSERT_THROWS(make_schedule({&strategies::good_phase, 9}, plan, 0), input_error,
                     "adv");
    QA_ASSERT_THROWS(
        make_schedule({&strategies::threshold, 9}, Plan({4, {}, algorithms::flood()}), 0),
        input_error, "flood");
}
