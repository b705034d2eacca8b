// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pmt_keys.h"
#include "blocks/stream_time.h"
#include "testing/qa.h"

using namespace gr::epicast;

QA_TEST(steering_a_clock_moves_sending_and_receiving_alike)
{
    const auto clock = std::make_shared<SampleClock>(1000, 50);
    StreamTime received(clock);
    const gr::tag_t at_second_52 = time_tag(keys().rx_time, SampleClock(1000, 52), 0);
    CPPUNIT_ASSERT_EQUAL(SampleIndex{2000}, received.head({at_second_52}, 0, 100).first);

    clock->steer(250);
    CPPUNIT_ASSERT_EQUAL(SampleIndex{2100 - 250}, received.head({}, 100, 100).first);
    const DeviceTime sent = tagged_time(time_tag(keys().tx_time, *clock, 2000));
    CPPUNIT_ASSERT(sent.seconds == 52 && sent.fraction == 0.25);
}

QA_TEST(a_span_ends_at_the_next_time_tag)
{
    const auto clock = std::make_shared<SampleClock>(1000, 50);
    gr::tag_t gap = time_tag(keys().rx_time, *clock, 700);
    gap.offset = 30;
    StreamTime received(clock);
    const StreamTime::Span before = received.head({gap}, 0, 100);
    CPPUNIT_ASSERT(before.first == 0 && before.size == 30);
    const StreamTime::Span after = received.head({gap}, 30, 70);
    CPPUNIT_ASSERT(after.first == 700 && after.size == 70);
}
