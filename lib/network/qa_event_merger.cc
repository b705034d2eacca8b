// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/event_merger.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

/// Three nodes on one channel. The scenario names a jammer, but only reports count.
Settings trio()
{
    return resolve_settings(
        Level::loopback, "",
        {{"network.nodes", "3"}, {"network.channels", "1"}, {"jammer.budget", "100"}});
}

/// The figure that rises when node 2 hears `heard` while `senders` others send.
std::string departure(bool jammed, NodeId senders, Heard heard)
{
    const Slot slot = 1;
    EventMerger merger(trio(), Plan(trio().protocol), std::nullopt);
    if (jammed)
        merger.record_jamming({{slot, 0}});
    merger.record({slot, 2, Event::Kind::listen, 0, heard}, false);
    for (NodeId node = 0; node < senders; ++node)
        merger.record({slot, node, Event::Kind::send_message, 0}, false);
    for (NodeId node = 0; node < 3; ++node)
        merger.record_finish(node);

    std::string risen;
    const Result result = merger.result();
    for (const auto& [name, count] : result.iq->radio)
        risen += count == 1 ? name : "";
    return risen;
}

} // namespace

QA_TEST(each_departure_from_the_slot_model_has_its_name)
{
    using S = std::string;
    CPPUNIT_ASSERT_EQUAL(S(), departure(false, 0, Heard::silence));
    CPPUNIT_ASSERT_EQUAL(S(), departure(false, 1, Heard::message));
    CPPUNIT_ASSERT_EQUAL(S(), departure(false, 2, Heard::noise));
    CPPUNIT_ASSERT_EQUAL(S(), departure(true, 1, Heard::noise));
    CPPUNIT_ASSERT_EQUAL(S("captures"), departure(false, 2, Heard::message));
    CPPUNIT_ASSERT_EQUAL(S("captures"), departure(true, 1, Heard::message));
    CPPUNIT_ASSERT_EQUAL(S("frames_lost"), departure(false, 1, Heard::noise));
    CPPUNIT_ASSERT_EQUAL(S("frames_lost"), departure(false, 2, Heard::silence));
    CPPUNIT_ASSERT_EQUAL(S("false_alarms"), departure(false, 0, Heard::noise));
    CPPUNIT_ASSERT_EQUAL(S("jamming_missed"), departure(true, 0, Heard::silence));
}

QA_TEST(a_result_so_far_stops_at_the_slowest_node)
{
    EventMerger merger(trio(), Plan(trio().protocol), std::nullopt);
    merger.record({4, 0, Event::Kind::send_message}, false);
    merger.record({9, 0, Event::Kind::send_message}, false);
    merger.record({6, 1, Event::Kind::listen}, false);
    merger.record({9, 2, Event::Kind::informed}, false);
    merger.record_delivery(2, {1, 2, 3});

    const Result result = merger.result();
    CPPUNIT_ASSERT(result.run.outcome == Outcome::interrupted);
    CPPUNIT_ASSERT_EQUAL(Slot{6}, result.run.slots);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{1}, result.run.nodes[0].cost());
    CPPUNIT_ASSERT(!result.iq->delivered_sha256[2]);
}

QA_TEST(a_cell_counts_once_however_many_nodes_report_it)
{
    EventMerger merger(trio(), Plan(trio().protocol), std::nullopt);
    merger.record_jamming({{2, 0}, {2, 1}});
    merger.record_jamming({{2, 0}, {2, 1}, {5, 0}, {9, 0}});
    merger.record_jamming({{5, 0}});
    for (NodeId node = 0; node < 3; ++node)
        merger.record({7, node, Event::Kind::listen}, false);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{3}, merger.run().jammer_cost);
}

QA_TEST(a_node_that_is_not_watched_is_refused)
{
    EventMerger merger(trio(), Plan(trio().protocol), 1);
    QA_ASSERT_THROWS(merger.record_finish(0), input_error, "node 0");
    QA_ASSERT_THROWS(merger.record_finish(2), input_error, "node 2");
}

} // namespace gr::epicast
