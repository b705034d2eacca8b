// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/qa_test_link.h"
#include "channel/reference_oscillator.h"
#include "testing/qa.h"

namespace gr::epicast
{
namespace
{

ChannelSettings free_running()
{
    ChannelSettings settings;
    settings.oscillator_ppm = 2.5;
    settings.wander_ppm = 0.1;
    return settings;
}

} // namespace

QA_TEST(an_oscillator_keeps_its_limits_and_its_time_is_its_errors_integral)
{
    double steepest = 0, greatest = 0;
    for (NodeId radio = 0; radio < 200; ++radio) {
        const ReferenceOscillator oscillator(free_running(), 1, radio);
        double lead = 0;
        for (int second = 0; second < 600; ++second) {
            lead += oscillator.error_at(second + 0.5);
            steepest = std::max(steepest, 60 * std::abs(oscillator.error_at(second + 1) -
                                                        oscillator.error_at(second)));
            greatest = std::max(greatest, std::abs(oscillator.error_at(second)));
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(lead, oscillator.lead_at(600), 1e-9);
    }
    CPPUNIT_ASSERT(steepest > 0.09e-6 && steepest <= 0.1e-6);
    CPPUNIT_ASSERT(greatest > 2.4e-6 &&
                   greatest <= ReferenceOscillator::max_error(free_running()));
}

QA_TEST(one_error_moves_the_carrier_and_the_arrival_of_frames)
{
    for (const std::uint64_t seed : {1, 2, 3}) {
        TestLink link({}, free_running(), seed);
        const auto arrival = [&](Slot slot) {
            link.slot = slot;
            link.send(0, 1);
            link.receive();
            return link.decode(1).value();
        };
        const Reception first = arrival(0), middle = arrival(2000), last = arrival(4000);
        const double drift = (last.delay_seconds - first.delay_seconds) /
                             (4000 * link.layout.slot_seconds());
        CPPUNIT_ASSERT(std::abs(middle.cfo_hz) > 200);
        // A fast sender's frames come ever earlier, on a carrier that is too high.
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-drift * 2.45e9, middle.cfo_hz, 40);
    }
}

QA_TEST(a_burst_in_pieces_keeps_its_phase_an_hour_into_a_run)
{
    ChannelSettings settings = free_running();
    settings.snr_db = 100;
    const ChannelModel channel(Layout({}), settings, 2, 1);
    const Samples steady(4000, 0.5F);
    const SampleIndex start = SampleIndex{3600} * 3'125'000;
    const SampleIndex arrives = start + std::llround(channel.clock_shift(0, 1, start));
    Samples whole(3000), pieces(3000);
    channel.render(1, {{0, start, steady.data(), 4000}}, arrives + 500, whole.data(),
                   3000);
    channel.render(
        1, {{0, start, steady.data(), 2000}, {0, start + 2000, steady.data(), 2000}},
        arrives + 500, pieces.data(), 3000);
    for (std::size_t i = 0; i < whole.size(); ++i)
        CPPUNIT_ASSERT_LESS(0.01F * std::abs(whole[i]), std::abs(whole[i] - pieces[i]));
}

} // namespace gr::epicast
