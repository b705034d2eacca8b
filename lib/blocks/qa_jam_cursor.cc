// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/jam_cursor.h"
#include "testing/qa.h"

#include <vector>

namespace gr::epicast
{
namespace
{

using Slots = std::vector<Slot>;

/// Jams in slots 0 to 19, from 4 slots ahead.
JamCursor cursor(Slot limit = never)
{
    return {[](Slot slot) { return slot < 20 ? slot : never; }, 4, limit};
}

Slots take_due(JamCursor& jammer)
{
    Slots slots;
    while (jammer.due())
        slots.push_back(jammer.take());
    return slots;
}

} // namespace

QA_TEST(a_jammer_keeps_its_lead_and_skips_what_is_too_late)
{
    JamCursor jammer = cursor();
    CPPUNIT_ASSERT(take_due(jammer).empty());
    jammer.tick(-3);
    CPPUNIT_ASSERT(take_due(jammer) == Slots({0, 1}));
    jammer.tick(16);
    CPPUNIT_ASSERT(take_due(jammer) == Slots({17, 18, 19}));
    jammer.tick(19);
    CPPUNIT_ASSERT(!jammer.finished());
    jammer.tick(20);
    CPPUNIT_ASSERT(jammer.finished());
}

QA_TEST(a_late_jammer_joins_half_a_lead_ahead)
{
    JamCursor jammer = cursor();
    jammer.tick(10);
    CPPUNIT_ASSERT(take_due(jammer) == Slots({13, 14}));
}

QA_TEST(a_jammer_leaves_a_gap_for_every_fourth_late_burst)
{
    JamCursor jammer = cursor();
    jammer.tick(-1);
    take_due(jammer);
    for (int late = 0; late < 9; ++late)
        jammer.note_late_burst();
    jammer.tick(3);
    CPPUNIT_ASSERT(take_due(jammer) == Slots({6, 7}));
}

QA_TEST(with_no_clock_a_jammer_plays_up_to_the_limit)
{
    JamCursor jammer = cursor(3);
    jammer.free_run();
    CPPUNIT_ASSERT(take_due(jammer) == Slots({0, 1, 2}));
    CPPUNIT_ASSERT(jammer.finished());
}

} // namespace gr::epicast
