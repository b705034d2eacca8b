// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/qa.h"
#include "virtual_usrp/receive_queue.h"

#include <gnuradio/epicast/errors.h>

#include <utility>

namespace gr::epicast
{

namespace
{

using wire::Kind;
using wire::Time;

constexpr Time rate = 10'000;

struct Host {
    RadioCounts counts;
    ReceiveQueue queue;
    Time samples = 0;
    Time next = 0;
    std::uint64_t gaps = 0;

    explicit Host(const std::string& faults, std::size_t capacity = 5000)
        : queue(rate, capacity, parse_radio_arguments(faults), {1, 0}, counts)
    {
        queue.start(0, -1);
    }

    /// Checks that time jumps after an overflow, and nowhere else.
    void read_until(Time until)
    {
        queue.advance(until,
                      [](Time at, wire::Packet& packet) { packet.header.time = at; });
        for (; !queue.empty(); queue.pop()) {
            const wire::Packet& packet = queue.front();
            if (packet.header.kind == Kind::overflow) {
                ++gaps;
                warned = true;
                continue;
            }
            CPPUNIT_ASSERT_EQUAL(std::exchange(warned, false),
                                 packet.header.time != next);
            next = packet.header.time + packet.samples.size();
            samples += packet.samples.size();
        }
    }

private:
    bool warned = false;
};

} // namespace

QA_TEST(a_host_that_keeps_up_loses_nothing)
{
    Host host("");
    for (Time now = 0; now <= 70'000; now += 3500)
        host.read_until(now);
    CPPUNIT_ASSERT_EQUAL(Time{70'000}, host.samples);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, host.gaps);
}

QA_TEST(a_slow_host_overflows_once_and_the_stream_resumes_at_the_true_time)
{
    Host host("", 2 * wire::packet_samples);
    host.read_until(50'000);
    host.read_until(51'000);
    CPPUNIT_ASSERT_EQUAL(Time{2 * wire::packet_samples + 1000}, host.samples);
    CPPUNIT_ASSERT_EQUAL(Time{51'000}, host.next);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{1}, host.counts.overflows);
}

QA_TEST(injected_overflows_come_at_their_rate_and_length)
{
    Host host("overflows=4,overflow_s=0.05");
    for (Time now = 0; now <= 300 * rate; now += 1000)
        host.read_until(now);
    // A cycle is a wait of 0.25 s on average and a loss of 0.05 s.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1000, host.gaps, 110);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(300 * rate - 501.0 * host.gaps, host.samples, 501);
}

QA_TEST(a_finite_stream_ends_and_a_silent_radio_says_nothing)
{
    Host finite("");
    finite.queue.start(0, 2500);
    finite.read_until(4000);
    CPPUNIT_ASSERT_EQUAL(Time{2500}, finite.samples);
    CPPUNIT_ASSERT(!finite.queue.streaming());

    Host silent("silent_after_s=0.1");
    silent.read_until(1000);
    silent.read_until(90'000);
    CPPUNIT_ASSERT_EQUAL(Time{1000}, silent.samples);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, silent.gaps);
}

QA_TEST(a_misspelt_or_impossible_fault_is_refused)
{
    QA_ASSERT_THROWS(parse_radio_arguments("lat=0.1"), input_error, "no fault");
    QA_ASSERT_THROWS(check_faults("late=0,type=other"), input_error, "no fault");
    QA_ASSERT_THROWS(parse_radio_arguments("late=2"), input_error, "from 0 to 1");
    QA_ASSERT_THROWS(parse_radio_arguments("late"), input_error, "takes a number");
    QA_ASSERT_THROWS(parse_radio_arguments("lacks=sun"), input_error, "one of");
}

} // namespace gr::epicast
