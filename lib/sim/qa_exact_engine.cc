// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "sim/ledger.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <rapidcheck.h>

#include <deque>
#include <map>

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
                       node.messages, node.beacons, node.noise});
    return fields;
}

/// The model slot by slot, with every report held back as long as a radio may hold it.
class LateNetwork
{
public:
    LateNetwork(const Experiment& experiment, std::uint64_t seed)
        : d_lookahead(experiment.plan.settings().lookahead),
          d_schedule(make_schedule(experiment.jammer, experiment.plan, seed)),
          d_ledger(experiment.plan, d_schedule)
    {
        for (NodeId id = 0; id < experiment.plan.nodes(); ++id)
            d_nodes.emplace_back(experiment.plan, id, RandomStream(seed, id));
    }

    RunResult run()
    {
        for (Slot slot = 0; slot < d_ledger.end() + d_lookahead; ++slot) {
            d_pending.push_back(actions_in(slot));
            if (slot >= d_lookahead)
                report_oldest();
            for (NodeState& node : d_nodes) {
                if (!node.finished() && node.step().end == slot + 1)
                    for (const Event& change : node.end_step())
                        d_pending_changes.push_back(change);
            }
            for (; !d_pending_changes.empty() &&
                   d_pending_changes.front().slot + d_lookahead <= slot;
                 d_pending_changes.pop_front())
                d_ledger.record(d_pending_changes.front());
        }
        return d_ledger.result(never);
    }

private:
    std::vector<Event> actions_in(Slot slot)
    {
        std::vector<Event> actions;
        std::map<Channel, Heard> air;
        for (NodeState& node : d_nodes) {
            const auto action = node.next_slot() == slot ? node.take() : std::nullopt;
            if (!action)
                continue;
            actions.push_back(*action);
            const Heard frame =
                action->kind == Event::Kind::send_beacon ? Heard::beacon : Heard::message;
            if (action->kind != Event::Kind::listen &&
                !air.emplace(action->channel, frame).second)
                air[action->channel] = Heard::noise;
        }
        for (Event& action : actions)
            action.heard = d_schedule->jammed(slot, action.channel) ? Heard::noise
                                                                    : air[action.channel];
        return actions;
    }

    void report_oldest()
    {
        for (const Event& action : d_pending.front()) {
            d_ledger.record(action);
            if (action.kind != Event::Kind::listen)
                continue;
            if (const auto informed =
                    d_nodes[action.node].hear(action.slot, action.heard))
                d_ledger.record(*informed);
        }
        d_pending.pop_front();
    }

    Slot d_lookahead;
    std::shared_ptr<const Schedule> d_schedule;
    Ledger d_ledger;
    std::vector<NodeState> d_nodes;
    std::deque<std::vector<Event>> d_pending;
    std::deque<Event> d_pending_changes;
};

int pick(int least, int most)
{
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

Experiment any_experiment(Algorithm algorithm)
{
    ProtocolSettings settings{NodeId(pick(2, 12)), {}, algorithm};
    if (pick(0, 1) == 1)
        settings.channels = pick(1, 4);
    settings.a = algorithm == Algorithm::core ? pick(5, 200) : pick(1, 4);
    settings.b = pick(1, 10);
    settings.first_iteration =
        algorithm == Algorithm::adv ? 1 : *rc::gen::element(1, 2, 2, 8);
    settings.lookahead = *rc::gen::element(0, 0, 1, 6);
    settings.max_slots = pick(1, 15'000);
    const Strategy strategy =
        *rc::gen::element(Strategy::none, Strategy::uniform, Strategy::random,
                          Strategy::sweep, Strategy::bursts, Strategy::step_start);
    return {Plan(settings), {strategy, pick(0, 5000), pick(1, 2) / 2.0}};
}

double mean_of(const RunResult& run, std::uint64_t NodeResult::*count)
{
    double sum = 0;
    for (const NodeResult& node : run.nodes)
        sum += static_cast<double>(node.*count);
    return sum / static_cast<double>(run.nodes.size());
}

} // namespace

QA_TEST(the_engine_equals_a_slot_by_slot_network_with_late_reports)
{
    for (const Algorithm algorithm :
         {Algorithm::core, Algorithm::multicast, Algorithm::adv, Algorithm::flood}) {
        CPPUNIT_ASSERT(rc::check([=] {
            const Experiment experiment = any_experiment(algorithm);
            const int seed = pick(0, 1'000'000);
            RC_ASSERT(fields_of(run_trial(experiment, seed)) ==
                      fields_of(LateNetwork(experiment, seed).run()));
        }));
    }
}

QA_TEST(events_come_in_slot_order_and_add_up_to_the_result)
{
    CPPUNIT_ASSERT(rc::check([] {
        const Experiment experiment = any_experiment(Algorithm(pick(0, 3)));
        Ledger ledger(experiment.plan,
                      make_schedule(experiment.jammer, experiment.plan, 7));
        std::vector<Slot> slots;
        const RunResult traced = run_trial(experiment, 7, {[&](const Event& event) {
                                               slots.push_back(event.slot);
                                               ledger.record(event);
                                           }});
        RC_ASSERT(std::is_sorted(slots.begin(), slots.end()));
        RC_ASSERT(fields_of(traced) == fields_of(run_trial(experiment, 7)));
        RC_ASSERT(fields_of(traced) == fields_of(ledger.result(ledger.end())));
    }));
}

// One iteration of 6 · 4^6 · lg²16 slots, in which an informed node acts with chance
// 2/64.
QA_TEST(the_papers_multicast_at_16_nodes)
{
    const RunResult run =
        run_trial({Plan({16, {}, Algorithm::multicast, Profile::paper}), {}}, 1);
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
          Case{2, 2000, {}, {Strategy::uniform, 1ULL << 40U, 0.25}, 0.25},
          Case{2, 500, 3, {Strategy::random, 1ULL << 40U, 0.3}, 0.3}}) {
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
    const RunResult run =
        run_trial({Plan({2, {}, Algorithm::flood}), {Strategy::uniform, 100'000}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success && !run.nodes[0].halted_at);
    CPPUNIT_ASSERT_EQUAL(Slot{100'001}, run.slots);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'001}, run.nodes[0].sends);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'000}, run.nodes[1].noise);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{100'000}, run.jammer_cost);
}

// A round is 15,000 slots here. Visiting every node in each of them would take minutes.
QA_TEST(a_flood_on_one_channel_costs_by_the_action)
{
    const RunResult run = run_trial({Plan({30'000, 1, Algorithm::flood}), {}}, 1);
    CPPUNIT_ASSERT(run.outcome == Outcome::success);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(static_cast<double>(run.slots) / 15'000,
                                 static_cast<double>(run.nodes[0].sends), 1);
}

QA_TEST(a_stopped_run_gives_its_result_so_far)
{
    std::atomic<bool> stop{false};
    std::uint64_t actions = 0;
    const auto sink = [&](const Event& event) {
        actions += event.kind <= Event::Kind::listen;
        stop = event.slot > 5000;
    };
    const RunResult run =
        run_trial({Plan({16}), {Strategy::uniform, 1'000'000}}, 1, {sink, &stop});
    CPPUNIT_ASSERT(run.outcome == Outcome::interrupted && run.slots > 5000 &&
                   run.slots < 10'000);
    CPPUNIT_ASSERT_EQUAL(8 * run.slots, run.jammer_cost);
    for (const NodeResult& node : run.nodes)
        actions -= node.cost();
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, actions);
}
