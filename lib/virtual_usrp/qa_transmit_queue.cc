// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "virtual_usrp/transmit_queue.h"

#include <rapidcheck.h>

#include <utility>

namespace gr::epicast
{

namespace
{

using wire::Kind;
using wire::Time;

constexpr std::uint32_t whole = wire::timed | wire::ends_burst;

struct Bench {
    RadioCounts counts;
    TransmitQueue queue;

    explicit Bench(const std::string& arguments = "")
        : queue(1'000'000, parse_radio_arguments(arguments), {1, 0}, counts)
    {
    }

    void send(Time now, Time start, std::size_t size, std::uint32_t flags = whole)
    {
        queue.add({{Kind::samples, flags, start}, std::vector<gr_complex>(size, 0.5F)}, 1,
                  now, now);
    }
};

} // namespace

QA_TEST(a_timed_burst_waits_and_is_acknowledged_when_it_has_left)
{
    Bench bench;
    bench.send(0, 100, 30, wire::timed);
    bench.send(0, 130, 20);
    CPPUNIT_ASSERT_EQUAL(Time{100}, bench.queue.pieces().front().start);
    CPPUNIT_ASSERT_EQUAL(Time{150}, bench.queue.pieces().front().end());
    CPPUNIT_ASSERT(bench.queue.advance(149, 0).empty());
    CPPUNIT_ASSERT(bench.queue.advance(150, 0).at(0).kind == Kind::burst_sent);
}

QA_TEST(a_burst_one_sample_late_is_dropped_and_reported)
{
    Bench bench;
    bench.send(101, 100, 30);
    CPPUNIT_ASSERT(bench.queue.pieces().empty());
    CPPUNIT_ASSERT(bench.queue.advance(101, 0).at(0).kind == Kind::burst_late);
}

QA_TEST(a_burst_queued_behind_a_later_one_is_late_however_long_its_lead)
{
    Bench bench;
    bench.send(0, 9000, 30);
    bench.send(0, 5000, 30);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{1}, bench.counts.late_bursts);
}

QA_TEST(the_policy_decides_whether_the_rest_of_a_late_burst_is_sent)
{
    for (const std::uint32_t policy : {0U, std::uint32_t{wire::drop_whole_burst}}) {
        Bench bench;
        bench.send(110, 100, 30, wire::timed | policy);
        bench.send(110, 130, 30, whole | policy);
        CPPUNIT_ASSERT_EQUAL(std::size_t{policy ? 0U : 30U}, bench.queue.waiting(110));
        CPPUNIT_ASSERT_EQUAL(std::uint64_t{1}, bench.counts.late_bursts);
    }
}

QA_TEST(a_burst_with_no_end_underflows)
{
    Bench bench;
    bench.send(0, 100, 30, wire::timed);
    CPPUNIT_ASSERT(bench.queue.advance(130, 0).empty());
    CPPUNIT_ASSERT(bench.queue.advance(131, 0).at(0).kind == Kind::underflow);
}

QA_TEST(the_dac_clips_before_the_gain)
{
    Bench bench;
    bench.queue.add({{Kind::samples, whole}, {{3, -0.5F}, {NAN, 0}, {1, 1}}}, 2, 0, 0);
    const std::vector<gr_complex> expected{{2, -1}, {0, 0}, {2, 2}};
    CPPUNIT_ASSERT(bench.queue.pieces().front().samples == expected);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{2}, bench.counts.clipped_samples);
}

QA_TEST(an_x3xx_reports_each_late_packet_and_discards_it_at_the_sample_rate)
{
    for (const bool is_x3xx : {false, true}) {
        Bench bench(is_x3xx ? "model=x3xx" : "");
        const std::uint32_t flags = wire::timed | wire::drop_whole_burst;
        bench.send(150, 100, 30, flags);
        bench.send(150, 130, 30, flags);
        bench.send(150, 160, 30, flags | wire::ends_burst);
        bench.send(150, 200, 30, flags | wire::ends_burst);
        std::vector<Time> late;
        for (const wire::Header& report : bench.queue.advance(1000, 0))
            if (report.kind == Kind::burst_late)
                late.push_back(report.time);
        CPPUNIT_ASSERT(late == (is_x3xx ? std::vector<Time>{150, 180, 210, 240}
                                        : std::vector<Time>{150}));
    }
}

QA_TEST(the_asked_share_of_bursts_is_late)
{
    Bench bench("late=0.01");
    for (Time burst = 0; burst < 40'000; ++burst) {
        bench.send(10 * burst, 10 * burst + 1, 5);
        bench.queue.advance(10 * burst, 10 * burst);
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(400, bench.counts.late_bursts, 4 * 20);
}

QA_TEST(every_burst_is_sent_or_late_and_none_overlap)
{
    CPPUNIT_ASSERT(rc::check([](const std::vector<std::uint8_t>& starts) {
        Bench bench;
        Time now = 0;
        for (const Time start : starts)
            bench.send(now += 3, start, 10);
        Time end = 0;
        for (const auto& piece : bench.queue.pieces())
            RC_ASSERT(piece.start >= std::exchange(end, piece.end()));
        bench.queue.advance(10'000, 10'000);
        RC_ASSERT(bench.counts.bursts + bench.counts.late_bursts == starts.size());
        RC_ASSERT(bench.queue.pieces().empty());
    }));
}

} // namespace gr::epicast
