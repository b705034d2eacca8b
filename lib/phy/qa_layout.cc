// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/layout.h"
#include "phy/sample_clock.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

void check_plan(const Layout& layout)
{
    const double half_width = layout.channel_width_hz() / 2;
    for (Channel channel = 0; channel < layout.channels(); ++channel) {
        const double offset = layout.channel_offset_hz(channel);
        CPPUNIT_ASSERT(std::abs(offset) - half_width > 2 * layout.settings().max_cfo_hz);
        CPPUNIT_ASSERT(std::abs(offset) + half_width <= 0.4 * layout.sample_rate());
        if (channel > 0) {
            const double gap = offset - layout.channel_offset_hz(channel - 1);
            CPPUNIT_ASSERT(gap >= 2 * half_width + layout.settings().max_cfo_hz);
        }
    }
}

} // namespace

QA_TEST(the_default_slot_is_under_two_and_a_half_milliseconds)
{
    const Layout layout({});
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{3'125'000}, layout.sample_rate());
    CPPUNIT_ASSERT(layout.slot_seconds() <= 2.5e-3);
    CPPUNIT_ASSERT_EQUAL(Slot{4}, layout.slot_of(layout.slot_start(5) - 1));
    CPPUNIT_ASSERT_EQUAL(Slot{5}, layout.slot_of(layout.burst_start(5)));
    CPPUNIT_ASSERT_EQUAL(Slot{0}, layout.slot_of(-100'000));
}

QA_TEST(every_channel_count_has_a_clear_plan_at_a_rate_that_usrps_make)
{
    RadioSettings settings;
    for (settings.channels = 1; settings.channels <= max_radio_channels;
         ++settings.channels) {
        const Layout layout(settings);
        CPPUNIT_ASSERT_EQUAL(std::uint64_t{0}, 100'000'000 % layout.sample_rate());
        check_plan(layout);
    }
}

QA_TEST(any_rate_guard_and_capacity_give_a_consistent_slot)
{
    CPPUNIT_ASSERT(rc::check([] {
        RadioSettings settings;
        settings.sample_rate = *rc::gen::inRange(3'125'000, 60'000'000);
        settings.guard_us = *rc::gen::inRange(0, 10'000);
        settings.payload_bytes = *rc::gen::inRange(1, 257);
        const Layout layout(settings);
        check_plan(layout);
        RC_ASSERT(layout.guard_seconds() >= settings.guard_us * 1e-6);
        RC_ASSERT(2 * layout.burst_offset() + layout.burst_samples() ==
                  layout.slot_samples());
        RC_ASSERT(layout.jam_samples() >= layout.burst_samples());
    }));
}

QA_TEST(layouts_that_cannot_work_name_their_cause)
{
    QA_ASSERT_THROWS(Layout({8, 2'000'000}), input_error, "do not fit the band");
    QA_ASSERT_THROWS(Layout({1, 1000}), input_error, "radio.sample_rate");
    QA_ASSERT_THROWS(Layout({257}), input_error, "network.channels");
    QA_ASSERT_THROWS(Layout({8, std::nullopt, 257}), input_error, "radio.payload_bytes");
    QA_ASSERT_THROWS(Layout({256, std::nullopt, 32, 1e5}), input_error, "radio.guard_us");
    QA_ASSERT_THROWS(Layout({}).channel_offset_hz(8), input_error, "channel 8");
}

QA_TEST(the_clock_is_exact_at_unix_times)
{
    constexpr std::uint64_t start = 1'800'000'000;
    const SampleClock clock(3'125'000, start);
    CPPUNIT_ASSERT_EQUAL(SampleIndex{7'812'500}, clock.sample_at({start + 2, 0.5}));
    CPPUNIT_ASSERT_EQUAL(SampleIndex{-781'250}, clock.sample_at({start - 1, 0.75}));
    CPPUNIT_ASSERT(rc::check([&] {
        constexpr SampleIndex years = 1'000'000'000'000'000;
        const auto sample = *rc::gen::resize(100, rc::gen::inRange(-years, years));
        const DeviceTime time = clock.time_of(sample);
        RC_ASSERT(time.fraction >= 0 && time.fraction < 1);
        RC_ASSERT(clock.sample_at(time) == sample);
    }));
}

QA_TEST(the_clock_refuses_times_it_cannot_count)
{
    const SampleClock clock(3'125'000, 1);
    QA_ASSERT_THROWS(clock.time_of(-3'125'001), input_error, "before device time 0");
    QA_ASSERT_THROWS(clock.sample_at({never, 0}), input_error, "too far");
    QA_ASSERT_THROWS(clock.sample_at({1, NAN}), input_error, "too far");
}
