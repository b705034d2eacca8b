// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/node_state.h"
#include "testing/qa.h"

#include <map>

using namespace gr::epicast;
using Kind = Event::Kind;

namespace
{

/// Plays the rest of a step in which every listen hears `heard`, and counts the events.
std::map<Kind, unsigned> play_step(NodeState& node, Heard heard)
{
    std::map<Kind, unsigned> seen;
    while (node.next_slot() != never) {
        const auto action = node.take();
        if (!action)
            continue;
        ++seen[action->kind];
        if (action->kind == Kind::listen && node.hear(action->slot, heard))
            ++seen[Kind::informed];
    }
    const Slot last = node.step().end - 1;
    for (const Event& change : node.end_step()) {
        CPPUNIT_ASSERT_EQUAL(last, change.slot);
        ++seen[change.kind];
    }
    return seen;
}

} // namespace

QA_TEST(an_uninformed_node_only_listens_and_halts_on_silence)
{
    const Plan plan({});
    NodeState node(plan, 1, RandomStream(1, 1));
    auto seen = play_step(node, Heard::noise);
    CPPUNIT_ASSERT(seen.size() == 1 && seen[Kind::listen] > 0 && !node.finished());
    seen = play_step(node, Heard::silence);
    CPPUNIT_ASSERT(seen[Kind::halted] == 1 && node.finished() && !node.informed());
    CPPUNIT_ASSERT_EQUAL(never, node.next_slot());
}

// In a flood a node acts in every slot, so the first send shows the delay exactly.
QA_TEST(a_node_informed_in_slot_s_first_sends_in_s_plus_1_plus_l)
{
    for (const Slot lookahead : {0, 1, 7}) {
        ProtocolSettings settings{4, {}, algorithms::flood()};
        settings.lookahead = lookahead;
        const Plan plan(settings);
        NodeState node(plan, 1, RandomStream(1, 1));
        for (Slot slot = 0; slot < 20; ++slot) {
            const Event action = node.take().value_or(Event{never});
            CPPUNIT_ASSERT_EQUAL(slot, action.slot);
            CPPUNIT_ASSERT_EQUAL(slot >= 3 + 1 + lookahead,
                                 action.kind == Kind::send_message);
            if (action.kind == Kind::listen)
                CPPUNIT_ASSERT_EQUAL(
                    slot == 3, node.hear(slot, slot >= 3 ? Heard::message : Heard::noise)
                                   .has_value());
        }
    }
}

QA_TEST(status_stays_fixed_through_step_two)
{
    const Plan plan({4, {}, algorithms::adv()});
    NodeState node(plan, 1, RandomStream(1, 1));
    CPPUNIT_ASSERT_EQUAL(std::size_t{1}, play_step(node, Heard::silence).size());
    auto two = play_step(node, Heard::message);
    CPPUNIT_ASSERT(two[Kind::send_beacon] > 0 && two[Kind::send_message] == 0 &&
                   two[Kind::informed] == 1);
    auto one = play_step(node, Heard::silence);
    CPPUNIT_ASSERT(one[Kind::send_message] > 0 && one[Kind::listen] == 0);
    two = play_step(node, Heard::silence);
    CPPUNIT_ASSERT(two[Kind::send_message] > 0 && two[Kind::listen] > 0 &&
                   two[Kind::send_beacon] == 0);
}

QA_TEST(a_late_joiner_does_not_halt_on_a_partial_step)
{
    ProtocolSettings settings{16, 3};
    settings.lookahead = 4;
    const Plan plan(settings);
    const Step step = plan.step(1);
    for (const Slot join : {step.start + 1, step.start + 5000, step.end - 1}) {
        NodeState node(plan, 2, RandomStream(1, 2), join);
        CPPUNIT_ASSERT(node.next_slot() >= join);
        CPPUNIT_ASSERT_EQUAL(0U, play_step(node, Heard::silence)[Kind::halted]);
        CPPUNIT_ASSERT_EQUAL(1U, play_step(node, Heard::silence)[Kind::halted]);
    }
    NodeState punctual(plan, 2, RandomStream(1, 2), step.start);
    CPPUNIT_ASSERT_EQUAL(1U, play_step(punctual, Heard::silence)[Kind::halted]);
}

QA_TEST(a_late_joiner_becomes_no_helper_on_a_partial_step)
{
    const Plan plan({4, {}, algorithms::adv()});
    const Step step_two = plan.step(1);
    for (const Slot late : {0, 1}) {
        NodeState node(plan, 0, RandomStream(1, 0), step_two.start + late);
        while (node.next_slot() != never)
            node.take();
        Counts ideal;
        ideal[Heard::message] = step_two.thresholds.min_messages;
        ideal[Heard::silence] = step_two.thresholds.min_silence;
        node.hear(ideal);
        node.end_step();
        CPPUNIT_ASSERT_EQUAL(late == 0, node.status().helper);
    }
}
