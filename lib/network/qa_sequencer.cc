// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/event_merger.h"
#include "network/sequencer.h"
#include "network/virtual_time.h"
#include "results/json.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <rapidcheck.h>

#include <random>

namespace gr::epicast
{
namespace
{

constexpr Slot report_timeout = 3;

/// Sequencers joined by the slot model, with the next one to run picked at random.
class ShuffledNetwork
{
public:
    ShuffledNetwork(const Settings& settings, unsigned order)
        : d_plan(settings.protocol), d_schedule(schedule_of(settings)),
          d_time(d_plan.nodes()), d_merger(settings, d_plan, std::nullopt), d_order(order)
    {
        for (NodeId id = 0; id < d_plan.nodes(); ++id)
            d_nodes.emplace_back(d_plan, id, RandomStream(settings.seed, id), -1,
                                 report_timeout);
    }

    Result run()
    {
        d_merger.record_jamming(d_schedule->cells(0, d_plan.limit()));
        while (!d_merger.complete()) {
            const auto next = static_cast<NodeId>(d_order() % (d_nodes.size() + 1));
            if (next < d_nodes.size())
                run_node(next);
            else
                run_channel();
        }
        return d_merger.result();
    }

private:
    void run_node(NodeId id)
    {
        const Sequencer::Output output = d_nodes[id].advance();
        for (const Event& action : output.actions)
            d_actions.emplace(action.slot, action);
        for (const auto& [event, lost] : output.settled)
            d_merger.record(event, lost);
        if (output.time_advance)
            d_time.declare(*output.time_advance);
        if (d_nodes[id].finished())
            d_merger.record_finish(id);
    }

    void run_channel()
    {
        const Slot slot = d_time.next_listen(), horizon = d_time.horizon();
        if (slot >= horizon) {
            for (const NodeId id : d_time.take_waiting_nodes())
                d_nodes[id].tick(static_cast<std::int64_t>(horizon));
            return;
        }
        for (const NodeId id : d_time.take_listeners(slot)) {
            RC_ASSERT(d_nodes[id].report(slot, heard_by(id, slot), false));
            d_nodes[id].tick(static_cast<std::int64_t>(slot) + 1);
        }
    }

    Heard heard_by(NodeId id, Slot slot) const
    {
        const auto [begin, end] = d_actions.equal_range(slot);
        const Channel channel = std::find_if(begin, end, [&](auto& each) {
                                    return each.second.node == id;
                                })->second.channel;
        Heard heard = Heard::silence;
        for (auto each = begin; each != end; ++each) {
            const Event& action = each->second;
            if (action.is_listen() || action.channel != channel)
                continue;
            const Heard alone =
                action.kind == Event::Kind::send_message ? Heard::message : Heard::beacon;
            heard = heard == Heard::silence ? alone : Heard::noise;
        }
        return d_schedule->jammed(slot, channel) ? Heard::noise : heard;
    }

    Plan d_plan;
    std::shared_ptr<const Schedule> d_schedule;
    VirtualTime d_time;
    EventMerger d_merger;
    std::mt19937 d_order;
    std::deque<Sequencer> d_nodes;
    std::multimap<Slot, Event> d_actions;
};

Plan pair_with_lookahead(Slot lookahead)
{
    ProtocolSettings settings;
    settings.nodes = 2;
    settings.lookahead = lookahead;
    return Plan(settings);
}

std::string number(int min, int below)
{
    return std::to_string(*rc::gen::resize(100, rc::gen::inRange(min, below)));
}

} // namespace

QA_TEST(any_order_of_threads_gives_the_exact_engines_result)
{
    CPPUNIT_ASSERT(rc::check([](unsigned order) {
        const Settings settings = resolve_settings(
            Level::loopback, "",
            {{"protocol.algorithm",
              *rc::gen::element<std::string>("core", "multicast", "adv", "flood")},
             {"network.nodes", number(2, 7)},
             {"network.channels", number(1, 4)},
             {"protocol.lookahead", number(0, 4)},
             {"protocol.max_slots", number(1, 3000)},
             {"jammer.budget", number(0, 600)},
             {"seed", number(0, 1000)}});

        const Result shuffled = ShuffledNetwork(settings, order).run();
        Result expected = shuffled;
        expected.run =
            run_trial({Plan(settings.protocol), settings.jammer}, settings.seed);
        RC_ASSERT(result_json(shuffled) == result_json(expected));
        for (const auto& departure : shuffled.iq->radio)
            RC_ASSERT(departure.second == 0U);
    }));
}

QA_TEST(reports_that_never_come_are_noise_and_keep_a_node_awake)
{
    const Plan plan = pair_with_lookahead(2);
    Sequencer node(plan, 1, RandomStream(1, 1), -1, report_timeout);
    int listens = 0;
    for (Slot now = 0; now < plan.step(1).end; ++now) {
        node.tick(static_cast<std::int64_t>(now));
        for (const auto& [event, lost] : node.advance().settled) {
            CPPUNIT_ASSERT(event.is_listen());
            CPPUNIT_ASSERT(event.heard == Heard::noise && lost);
            ++listens;
        }
    }
    CPPUNIT_ASSERT(listens > 100);
    CPPUNIT_ASSERT(!node.finished());
}

QA_TEST(a_skipped_report_is_lost_and_a_stale_one_is_refused)
{
    const Plan plan = pair_with_lookahead(50);
    Sequencer node(plan, 1, RandomStream(1, 1), -1, report_timeout);
    const std::vector<Event> listens = node.advance().actions;

    CPPUNIT_ASSERT(node.report(listens.at(1).slot, Heard::silence, false));
    CPPUNIT_ASSERT(!node.report(listens.at(0).slot, Heard::message, false));

    const auto settled = node.advance().settled;
    CPPUNIT_ASSERT_EQUAL(std::size_t{2}, settled.size());
    CPPUNIT_ASSERT(settled[0].lost && settled[0].event.heard == Heard::noise);
    CPPUNIT_ASSERT(!settled[1].lost && settled[1].event.heard == Heard::silence);
}

QA_TEST(a_source_plans_no_further_than_its_window)
{
    const Plan plan = pair_with_lookahead(5);
    Sequencer node(plan, 0, RandomStream(1, 0), -1, report_timeout);
    const Sequencer::Output output = node.advance();

    CPPUNIT_ASSERT(output.actions.back().slot < 5 + Sequencer::window - 1);
    CPPUNIT_ASSERT(output.time_advance->until >= 5 + Sequencer::window - 1);
    CPPUNIT_ASSERT(node.advance().actions.empty());
}

QA_TEST(a_late_node_joins_a_lookahead_after_the_current_slot)
{
    const Plan plan = pair_with_lookahead(5);
    Sequencer node(plan, 0, RandomStream(1, 0), 100, report_timeout);
    CPPUNIT_ASSERT_EQUAL(Slot{106}, node.joined_at());
    CPPUNIT_ASSERT(node.advance().actions.at(0).slot >= 106);
}

} // namespace gr::epicast
