// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/qa_test_link.h"
#include "phy/frame_search.h"
#include "testing/qa.h"

#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

TestLink link_at(double snr_db)
{
    return TestLink(version_2_radio(), white_noise_at(snr_db));
}

std::vector<FoundFrame>
found_in(const Layout& layout, const Samples& stream, std::size_t piece)
{
    FrameSearch search(layout, TestLink::key, TestLink::run_id);
    std::vector<FoundFrame> all;
    for (std::size_t at = 0; at < stream.size(); at += piece) {
        const auto found = search.push(&stream[at], std::min(piece, stream.size() - at));
        all.insert(all.end(), found.begin(), found.end());
    }
    const auto last = search.finish();
    all.insert(all.end(), last.begin(), last.end());
    return all;
}

} // namespace

QA_TEST(
    the_search_loses_under_one_frame_in_100_a_decibel_over_the_slotted_receivers_point)
{
    TestLink link = link_at(2.2 + 1);
    CPPUNIT_ASSERT_LESS(std::size_t{15}, frames_lost_by_search(link, 1500, 12e3));
}

QA_TEST(a_frame_is_found_with_its_channel_time_offset_and_snr)
{
    CPPUNIT_ASSERT(rc::check([] {
        TestLink link(version_2_radio(), white_noise_at(15), *rc::gen::inRange(0, 1000));
        const Slot slot = link.slot = *rc::gen::inRange(0, 1'000'000);
        const auto channel = *rc::gen::inRange<Channel>(0, 8);
        const TestLink::Offsets offsets = link.anywhere(*rc::gen::inRange(0, 25'000));
        const Frame sent = link.send(0, channel, offsets);
        link.receive();
        Samples stream(*rc::gen::inRange(0, 20'000));
        const double start = stream.size() + link.layout.burst_offset() +
                             offsets.delay_seconds * link.layout.sample_rate();
        stream.insert(stream.end(), link.wide.begin(), link.wide.end());

        const auto found = found_in(link.layout, stream, *rc::gen::inRange(1, 30'000));
        RC_ASSERT(found.size() == 1U);
        RC_ASSERT(found[0].frame.payload == sent.payload && found[0].channel == channel);
        RC_ASSERT(found[0].frame.slot == static_cast<std::int64_t>(slot));
        RC_ASSERT(std::abs(found[0].start - start) < 1.5);
        RC_ASSERT(std::abs(found[0].cfo_hz - offsets.cfo_hz) < 20);
        // Beyond this offset the matched filter cuts into the signal.
        RC_ASSERT(std::abs(offsets.cfo_hz) > 8000 || std::abs(found[0].snr_db - 15) < 1);
    }));
}

QA_TEST(bursts_with_no_gap_on_every_channel_at_once_are_all_found_at_any_level)
{
    TestLink link = link_at(20);
    const std::size_t burst = link.layout.burst_samples();
    for (const float level : {1e-6F, 1.0F, 3e4F}) {
        Samples stream(3 * burst);
        for (Slot slot = 0; slot < 3; ++slot) {
            for (Channel channel = 0; channel < 8; ++channel) {
                const Samples samples =
                    link.modulator.burst(link.framer.symbols({}, slot, channel), channel);
                for (std::size_t i = 0; i < burst; ++i) {
                    stream[slot * burst + i] += level * samples[i];
                }
            }
        }
        CPPUNIT_ASSERT_EQUAL(std::size_t{24}, found_in(link.layout, stream, 5000).size());
    }
}

QA_TEST(broken_samples_cost_only_the_frames_that_they_touch)
{
    TestLink link = link_at(20);
    for (const float broken : {NAN, INFINITY, 1e38F}) {
        Samples stream;
        for (int slot = 0; slot < 3; ++slot) {
            link.send(0, 2);
            link.receive();
            stream.insert(stream.end(), link.wide.begin(), link.wide.end());
        }
        stream[stream.size() / 2] = broken;
        CPPUNIT_ASSERT_EQUAL(std::size_t{2}, found_in(link.layout, stream, 4096).size());
    }
}

QA_TEST(noise_gives_no_frame_and_another_runs_bursts_are_counted)
{
    TestLink link = link_at(20);
    FrameSearch search(link.layout, TestLink::key, TestLink::run_id + 1);
    for (int slot = 0; slot < 300; ++slot) {
        if (slot % 30 == 0) {
            link.send(0, 4);
        }
        link.receive();
        CPPUNIT_ASSERT(search.push(link.wide.data(), link.wide.size()).empty());
    }
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{10}, search.undecoded_bursts());
}
