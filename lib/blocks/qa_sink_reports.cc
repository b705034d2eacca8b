// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pmt_keys.h"
#include "blocks/sink_reports.h"
#include "testing/qa.h"

namespace gr::epicast
{

namespace
{

/// As gr-uhd sends it, for so many microseconds past a Unix time.
SinkReport report_of(const pmt::pmt_t& code, int microseconds)
{
    pmt::pmt_t fields =
        pmt::dict_add(pmt::make_dict(), keys().event_code, pmt::list1(code));
    fields = pmt::dict_add(
        fields, keys().time_spec,
        pmt::cons(pmt::from_long(1'800'000'000), pmt::from_double(microseconds * 1e-6)));
    return SinkReport(pmt::cons(pmt::mp("uhd_async_msg"), fields));
}

std::uint64_t bursts_in(LateBurstCounter counter, std::initializer_list<int> late)
{
    for (const int time : late) {
        counter.add(report_of(keys().time_error, time));
        counter.add(report_of(pmt::mp("burst_ack"), time));
    }
    return counter.count();
}

} // namespace

QA_TEST(the_packets_of_a_late_burst_count_once)
{
    LateBurstCounter counter(1'000'000, 3000);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{1}, bursts_in(counter, {0, 2000, 2010}));
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{2}, bursts_in(counter, {0, 2000, 3000, 5000}));
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{3}, bursts_in(counter, {7, 7, 9000}));
    counter.expect_one_report_a_burst();
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{3}, bursts_in(counter, {0, 2000, 2010}));
}

} // namespace gr::epicast
