// SPDX-License-Identifier: GPL-3.0-or-later

#include "sim/result_builder.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <rapidcheck.h>

#include <tuple>

using namespace gr::epicast;

namespace
{

auto fields_of(const RunResult& run)
{
    std::vector<std::uint64_t> fields{run.slots, run.jammer_cost,
                                      static_cast<unsigned>(run.outcome)};
    for (const NodeResult& node : run.nodes)
        fields.insert(fields.end(),
                      {node.informed_at.value_or(never), node.helper_at.value_or(never),
                       node.halted_at.value_or(never), node.sends, node.silence,
                       node.messages, node.beacons, node.noise, node.confirmed});
    return fields;
}

using Trace = std::vector<std::tuple<Slot, NodeId, Event::Kind, Channel, Heard>>;

Trace trace_of(const Experiment& experiment, std::uint64_t seed)
{
    Trace trace;
    run_trial(experiment, seed, {[&](const Event& e) {
                  trace.emplace_back(e.slot, e.node, e.kind, e.channel, e.heard);
              }});
    return trace;
}

int pick(int min, int max)
{
    return *rc::gen::resize(100, rc::gen::inRange(min, max + 1));
}

Experiment any_experiment(const Algorithm* algorithm)
{
    ProtocolSettings settings{NodeId(pick(2, 12)), {}, algorithm};
    if (pick(0, 1) == 1)
        settings.channels = pick(1, 4);
    settings.a = algorithm == algorithms::core() ? pick(5, 200) : pick(1, 4);
    settings.b = pick(1, 10);
    settings.first_iteration =
        algorithm == algorithms::adv() ? 1 : *rc::gen::element(1, 2, 2, 8);
    settings.lookahead = *rc::gen::element(0, 0, 1, 6);
    settings.max_slots = pick(1, 15'000);
    if (pick(0, 1) == 1)
        settings.broadcast = {NodeId(pick(0, settings.nodes - 1)), Slot(pick(0, 5000))};
    const Strategy* strategy = *rc::gen::element(
        &strategies::none, &strategies::uniform, &strategies::random, &strategies::sweep,
        &strategies::bursts, &strategies::step_start);
    return {Plan(settings), {strategy, pick(0, 5000), pick(1, 2) / 2.0}};
}

const Algorithm* any_algorithm()
{
    return *rc::gen::element(algorithms::core(), algorithms::multicast(),
                             algorithms::adv(), algorithms::flood(),
                             algorithms::confirmed());
}

double mean_of(const RunResult& run, std::uint64_t NodeResult::*count)
{
    double sum = 0;
    for (const NodeResult& node : run.nodes)
        sum += static_cast<double>(node.*count);
    return sum / static_cast<double>(run.nodes.size());
}

} // namespace

QA_TEST(the_windowed_engine_equals_the_reference_count_for_count)
{
    for (const Algorithm* algorithm :
         {algorithms::core(), algorithms::multicast(), algorithms::adv(),
          algorithms::flood(), algorithms::confirmed()}) {
        CPPUNIT_ASSERT(rc::check([=] {
            const Experiment experiment = any_experiment(algorithm);
            const int seed = pick(0, 1'000'000);
            RC_ASSERT(
                fields_of(run_trial(experiment, seed)) ==
                fields_of(run_trial(
                    {experiment.plan, experiment.jammer, Engine::reference}, seed)));
        }));
    }
}

QA_TEST(the_windowed_engine_equals_the_reference_event_for_event)
{
    CPPUNIT_ASSERT(rc::check([] {
        const Experiment experiment = any_experiment(any_algorithm());
        RC_ASSERT(trace_of(experiment, 3) ==
                  trace_of({experiment.plan, experiment.jammer, Engine::reference}, 3));
    }));
}

// These jammers count their time from the plan's start, and treat every slot alike.
QA_TEST(a_later_first_slot_only_delays_a_run_on_every_engine)
{
    CPPUNIT_ASSERT(rc::check([] {
        Experiment prompt = any_experiment(any_algorithm());
        prompt.engine =
            *rc::gen::element(Engine::exact, Engine::reference, Engine::statistical);
        prompt.jammer.strategy =
            *rc::gen::element(&strategies::fixed, &strategies::random);
        ProtocolSettings settings = prompt.plan.settings();
        settings.broadcast.first_slot += pick(1, 1'000'000);
        const RunResult delayed =
            run_trial({Plan(settings), prompt.jammer, prompt.engine}, 5);
        RC_ASSERT(fields_of(delayed) == fields_of(run_trial(prompt, 5)));
        for (NodeId node = 0; node < settings.nodes; ++node)
            RC_ASSERT((delayed.nodes[node].informed_at == Slot{0}) ==
                      (node == settings.broadcast.source));
    }));
}

QA_TEST(events_come_in_slot_order_and_add_up_to_the_result)
{
    CPPUNIT_ASSERT(rc::check([] {
        const Experiment experiment = any_experiment(any_algorithm());
        ResultBuilder builder(experiment.plan);
        std::vector<Slot> slots;
        const RunResult traced = run_trial(experiment, 7, {[&](const Event& event) {
                                               slots.push_back(event.slot);
                                               builder.record(event);
                                           }});
        RC_ASSERT(std::is_sorted(slots.begin(), slots.end()));
        RC_ASSERT(fields_of(traced) == fields_of(run_trial(experiment, 7)));
        RC_ASSERT(fields_of(traced) == fields_of(builder.result(builder.end())));
    }));
}

// One iteration of 6 · 4^6 · lg²16 slots, in which an informed node acts with chance
// 2/64.
QA_TEST(the_papers_multicast_at_16_nodes)
{
    const RunResult run =
        run_trial({Plan({16, {}, algorithms::multicast(), Profile::paper}), {}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success);
    CPPUNIT_ASSERT_EQUAL(Slot{393'216}, run.slots);
    for (const NodeResult& node : run.nodes)
        CPPUNIT_ASSERT_DOUBLES_EQUAL(12'288, static_cast<double>(node.cost()), 600);
}

// The spread takes a negligible part of these steps, so n − 1 others send throughout.
QA_TEST(counts_match_their_closed_forms)
{
    struct Case {
        unsigned i;
        double a;
        std::optional<Channel> channels;
        JammerSettings jammer;
        double jammed;
    };
    for (const Case& c :
         {Case{2, 2000, {}, {}, 0}, Case{2, 2000, 3, {}, 0}, Case{7, 100, {}, {}, 0},
          Case{2, 2000, {}, {&strategies::uniform, 1ULL << 40U, 0.25}, 0.25},
          Case{2, 500, 3, {&strategies::random, 1ULL << 40U, 0.3}, 0.3}}) {
        ProtocolSettings settings{8, c.channels};
        settings.a = c.a;
        settings.first_iteration = c.i;
        const RunResult run = run_trial({Plan(settings), c.jammer}, 2);

        const double p = std::pow(0.5, c.i);
        const double listens = c.a * c.i * std::pow(4, c.i) * 9 * p;
        const double silence = listens * (1 - c.jammed) * std::pow(1 - p / 4, 7);
        const double messages =
            listens * (1 - c.jammed) * 7 * p / 4 * std::pow(1 - p / 4, 6);
        const auto expect = [&](double mean, std::uint64_t NodeResult::*count) {
            CPPUNIT_ASSERT_DOUBLES_EQUAL(mean, mean_of(run, count), 3 * std::sqrt(mean));
        };
        expect(listens, &NodeResult::sends);
        expect(silence, &NodeResult::silence);
        expect(messages, &NodeResult::messages);
        expect(listens - silence - messages, &NodeResult::noise);
    }
}

QA_TEST(a_flood_of_two_takes_the_first_free_slot)
{
    const RunResult run = run_trial(
        {Plan({2, {}, algorithms::flood()}), {&strategies::uniform, 100'000}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success && !run.nodes[0].halted_at);
    CPPUNIT_ASSERT_EQUAL(Slot{100'001}, run.slots);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'001}, run.nodes[0].sends);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'000}, run.nodes[1].noise);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'000}, run.jammer_cost);
}

// A round is 15,000 slots here. Visiting every node in each of them would take minutes.
QA_TEST(a_flood_on_one_channel_costs_by_the_action)
{
    const RunResult run = run_trial({Plan({30'000, 1, algorithms::flood()}), {}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(static_cast<double>(run.slots) / 15'000,
                                 static_cast<double>(run.nodes[0].sends), 1);
}

QA_TEST(a_stopped_run_gives_its_result_so_far)
{
    std::atomic<bool> stop{false};
    std::uint64_t actions = 0;
    const auto sink = [&](const Event& event) {
        actions += event.is_action();
        stop = event.slot > 5000;
    };
    const RunResult run =
        run_trial({Plan({16}), {&strategies::uniform, 1'000'000}}, 1, {sink, &stop});
    CPPUNIT_ASSERT(run.outcome == Outcome::interrupted && run.slots > 5000 &&
                   run.slots < 10'000);
    CPPUNIT_ASSERT_EQUAL(8 * run.slots, run.jammer_cost);
    for (const NodeResult& node : run.nodes)
        actions -= node.cost();
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, actions);
}
