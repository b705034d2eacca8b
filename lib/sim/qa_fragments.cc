// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/estimate.h"
#include "sim/qa_fragment_audit.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <map>

namespace gr::epicast
{

QA_TEST(low_bounds_the_exact_chance_of_the_race_and_is_not_far_over_it)
{
    for (const unsigned k : {2, 5, 24, 128}) {
        const Plan plan = plan_of_fragments(16, k);
        const std::uint64_t low = evidence_counts(plan.settings(), k).low;
        // The worst case: v and u never hear the same frame. held[j] is the chance that u
        // has j fragments, and not yet k, as v counts another message.
        std::vector<double> held(k);
        held[0] = 1;
        std::uint64_t needed = 0;
        for (double chance = 1; 15 * 15 * chance > default_failure_probability / 2;
             ++needed) {
            chance = 0;
            double arriving = 0;
            for (unsigned j = 0; j < k; ++j) {
                const double fresh = 1 - j / 256.0, here = held[j] + arriving;
                arriving = here * fresh / (1 + fresh);
                chance += held[j] = here - arriving;
            }
        }
        CPPUNIT_ASSERT(low >= needed && low <= needed * 1.1 + 3);
    }
}

QA_TEST(false_evidence_of_a_long_message_is_rarer_than_a_weakened_bound)
{
    std::uint64_t seen = 0;
    for (const JammerSettings& jammer : jammers_against_fragments()) {
        const FragmentFaults faults =
            fragment_faults(plan_of_fragments(6, 2, 0.5), jammer, 200);
        CPPUNIT_ASSERT_LESSEQUAL(std::uint64_t{50}, faults.false_evidence);
        CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, faults.early_halts);
        seen +=
            fragment_faults(plan_of_fragments(6, 2, 0.5), jammer, 50, 3).false_evidence;
    }
    CPPUNIT_ASSERT_MESSAGE("the test must be able to see one", seen > 0);
}

QA_TEST(a_node_is_informed_by_its_kth_distinct_fragment_and_relays_only_what_it_has)
{
    constexpr Slot lookahead = 5;
    const Plan plan = plan_of_fragments(6, 9, 1e-9, lookahead);
    std::map<Cell, std::uint8_t> sent;
    std::vector<Event> events;
    const RunResult run =
        run_trial({plan, {&strategies::random, 800}}, 3, {[&](const Event& event) {
                      events.push_back(event);
                      if (event.fragment)
                          sent[{event.slot, event.channel}] = *event.fragment;
                  }});
    std::vector<std::map<std::uint8_t, Slot>> held(6);
    std::uint64_t relayed = 0;
    for (const Event& event : events) {
        auto& own = held[event.node % 6];
        const auto carried = sent.find({event.slot, event.channel});
        if (event.is_listen() && is_frame(event.heard) && carried != sent.end() &&
            own.size() < 9 && own.emplace(carried->second, event.slot).second &&
            own.size() == 9 && event.node != 0)
            CPPUNIT_ASSERT(run.nodes[event.node].informed_at == event.slot + 1);
        if (event.kind == Event::Kind::send_beacon && event.fragment) {
            CPPUNIT_ASSERT_LESS(event.slot, own.at(*event.fragment) + lookahead);
            ++relayed;
        }
    }
    CPPUNIT_ASSERT(run.outcome == Outcome::success && relayed > 50);
}

QA_TEST(a_short_message_does_not_wait_for_the_longest)
{
    const Plan plan = plan_of_fragments(4, 64);
    Slot before = 0;
    for (const unsigned fragments : {1, 24, 64}) {
        const RunResult run = run_trial({plan.with_fragments(fragments), {}}, 1);
        CPPUNIT_ASSERT(run.nodes[0].confirmed && run.slots > before);
        CPPUNIT_ASSERT(fragments > 1 || run.slots == plan_of_fragments(4, 1).step(0).end);
        before = run.slots;
    }
    CPPUNIT_ASSERT_EQUAL(first_iteration_end(plan), before);
}

QA_TEST(with_no_jammer_one_iteration_is_enough_for_a_superframe)
{
    for (const NodeId nodes : {2, 3, 4, 9, 16, 64, 256})
        for (const unsigned fragments : {1, 2, 7, 24, 64, 128})
            for (const Slot lookahead : {0, 32}) {
                const Plan plan = plan_of_fragments(nodes, fragments, 1e-9, lookahead);
                CPPUNIT_ASSERT_EQUAL_MESSAGE(
                    std::to_string(nodes) + " " + std::to_string(fragments),
                    first_iteration_end(plan), slots_to_allow(plan, {}).value_or(0));
            }
}

QA_TEST(the_statistical_engine_refuses_fragments)
{
    QA_ASSERT_THROWS(check_feasible({plan_of_fragments(4, 2), {}, Engine::statistical}),
                     input_error, "--engine exact");
}

} // namespace gr::epicast
