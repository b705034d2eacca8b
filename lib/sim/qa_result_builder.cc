// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/result.h"
#include "sim/result_builder.h"
#include "testing/qa.h"

using namespace gr::epicast;
using Kind = Event::Kind;

namespace
{

/// Three nodes, for at most 100 slots.
ResultBuilder builder_after(const Algorithm* algorithm,
                            const std::vector<Event>& events,
                            std::optional<NodeId> only = {})
{
    ProtocolSettings settings{3, {}, algorithm};
    settings.max_slots = 100;
    ResultBuilder builder{Plan(settings), only};
    for (const Event& event : events)
        builder.record(event);
    return builder;
}

} // namespace

QA_TEST(a_run_ends_with_its_last_halt)
{
    const ResultBuilder builder =
        builder_after(algorithms::multicast(), {{4, 1, Kind::informed},
                                                {6, 2, Kind::informed},
                                                {9, 0, Kind::halted},
                                                {9, 1, Kind::halted},
                                                Event::jam({19, 0}),
                                                {19, 2, Kind::halted},
                                                Event::jam({20, 0})});
    const RunResult run = builder.result(50);
    CPPUNIT_ASSERT(run.outcome == Outcome::success && run.slots == 20 &&
                   run.jammer_cost == 1);
    CPPUNIT_ASSERT(run.nodes[0].informed_at == Slot{0} &&
                   run.nodes[1].informed_at == Slot{5});
}

QA_TEST(an_uninformed_halt_outranks_the_other_outcomes)
{
    CPPUNIT_ASSERT(builder_after(algorithms::core(), {}).result(99).outcome ==
                   Outcome::interrupted);
    CPPUNIT_ASSERT(builder_after(algorithms::core(), {}).result(100).outcome ==
                   Outcome::slot_limit);
    for (const Slot elapsed : {99, 100})
        CPPUNIT_ASSERT(builder_after(algorithms::core(), {{9, 1, Kind::halted}})
                           .result(elapsed)
                           .outcome == Outcome::uninformed_halt);
}

QA_TEST(a_flood_counts_all_of_its_last_slot_and_nothing_after)
{
    const RunResult run = builder_after(algorithms::flood(), {{2, 1, Kind::informed},
                                                              {5, 2, Kind::informed},
                                                              {5, 0, Kind::send_message},
                                                              {6, 0, Kind::send_message}})
                              .result(100);
    CPPUNIT_ASSERT(run.outcome == Outcome::success && run.slots == 6 &&
                   run.nodes[0].sends == 1);
}

QA_TEST(an_adv_node_left_alone_ends_the_run_unless_it_is_a_helper)
{
    std::vector<Event> events{{1, 1, Kind::informed}, {1, 2, Kind::informed},
                              {5, 0, Kind::helper},   {5, 1, Kind::helper},
                              {9, 0, Kind::halted},   {9, 1, Kind::halted}};
    const RunResult stranded = builder_after(algorithms::adv(), events).result(100);
    CPPUNIT_ASSERT(stranded.outcome == Outcome::slot_limit && stranded.slots == 10);
    CPPUNIT_ASSERT(invariants_of(stranded).informed_before_first_helper);
    CPPUNIT_ASSERT(!invariants_of(stranded).helpers_before_first_halt);

    events.push_back({9, 2, Kind::helper});
    const ResultBuilder rescued = builder_after(algorithms::adv(), events);
    CPPUNIT_ASSERT_EQUAL(Slot{100}, rescued.end());
    CPPUNIT_ASSERT(invariants_of(rescued.result(10)).helpers_before_first_halt);
}

QA_TEST(a_helper_before_the_last_informed_breaks_the_first_invariant)
{
    const RunResult run = builder_after(algorithms::adv(), {{1, 1, Kind::informed},
                                                            {5, 0, Kind::helper},
                                                            {6, 2, Kind::informed}})
                              .result(10);
    CPPUNIT_ASSERT(!invariants_of(run).informed_before_first_helper);
}

QA_TEST(a_single_nodes_result_ignores_the_others)
{
    const std::vector<Event> events{{3, 2, Kind::listen, 0, Heard::message},
                                    {3, 2, Kind::informed},
                                    {4, 1, Kind::halted},
                                    {9, 2, Kind::halted}};
    const RunResult run = builder_after(algorithms::multicast(), events, 2).result(50);
    CPPUNIT_ASSERT(run.outcome == Outcome::success && run.slots == 10);
    CPPUNIT_ASSERT(run.nodes.size() == 1 && run.nodes[0].messages == 1);

    const ResultBuilder relay =
        builder_after(algorithms::flood(), {{3, 2, Kind::informed}}, 2);
    CPPUNIT_ASSERT(relay.end() == 100 && relay.result(100).outcome == Outcome::success);
}
