// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pmt_keys.h"
#include "blocks/stream_time.h"
#include "testing/qa.h"

using namespace gr::epicast;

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
