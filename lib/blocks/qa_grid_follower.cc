// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/grid_follower.h"
#include "phy/modulator.h"
#include "scenario/resolve.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

Settings network_time(const Assignments& more = {})
{
    Settings settings = resolve_settings(Level::air, "", more,
                                         {{"network.nodes", "2"},
                                          {"radio.channels", "2"},
                                          {"radio.sample_rate", "781250"},
                                          {"usrp.time_source", "network"},
                                          {"usrp.start_time", "100"},
                                          {"usrp.clock_ppm", "20"},
                                          {"usrp.frequency_hz", "400e6"},
                                          {"channel.snr_db", "10"},
                                          {"radio.noise_floor_db", "-60"}});
    settings.network_key = FrameKey{1};
    return settings;
}

/// Node 1's receiver, on a channel that carries what a test puts there.
struct Listener {
    explicit Listener(const Assignments& more = {}) : settings(network_time(more)) {}

    /// Node 0 sends in every fourth slot from `slot`, so many samples late.
    void send(std::int64_t slot,
              std::int64_t end,
              SampleIndex delay,
              const FrameKey& key = {1})
    {
        const Framer framer(layout, key, run_id(settings));
        for (; slot < end; slot += 4)
            sent.emplace(
                layout.burst_start(slot) + delay,
                modulator.burst(
                    framer.symbols(whole_frame(FrameType::time, {}, 0, 0), slot, 0), 0));
    }

    /// Its own clock is `host_error` ahead. Returns the slots that it had whole.
    std::int64_t listen(std::int64_t slot, std::int64_t end)
    {
        std::int64_t whole = 0;
        Samples samples(layout.slot_samples());
        for (; slot < end; ++slot) {
            const SampleIndex first = layout.slot_start(slot);
            std::vector<Burst> bursts;
            for (auto each = sent.lower_bound(layout.slot_start(slot - 2));
                 each != sent.lower_bound(layout.slot_start(slot + 2)); ++each)
                bursts.push_back(
                    {0, each->first, each->second.data(), each->second.size()});
            channel.render(1, bursts, first, samples.data(), samples.size());
            for (std::size_t at = 0; at < samples.size();) {
                const std::int64_t before = history.now();
                at += follower.append(&samples[at], samples.size() - at,
                                      first + host_error + static_cast<SampleIndex>(at),
                                      history);
                whole +=
                    history.now() > before && history.find(before) != nullptr ? 1 : 0;
            }
        }
        return whole;
    }

    double error_us(std::int64_t slot) const
    {
        const SampleIndex now = layout.slot_start(slot);
        const double truth = host_error + channel.clock_shift(0, 1, now);
        return 1e6 * (clock.offset_at(now + host_error) - truth) / layout.sample_rate();
    }

    static constexpr SampleIndex host_error = 1'234'567;
    Settings settings;
    Layout layout = layout_of(settings);
    ChannelModel channel = channel_model_of(settings);
    Modulator modulator{layout};
    NetworkClock clock{settings, 1};
    GridFollower follower{settings, clock};
    SlotHistory history{layout.slot_samples(), 4};
    std::multimap<SampleIndex, Samples> sent;
};

} // namespace

QA_TEST(a_sliding_grid_loses_no_slot_and_is_not_searched_for_in_jamming)
{
    for (const char* seed : {"1", "2", "3"}) {
        Listener listener(Assignments{{"seed", seed}});
        listener.send(-700, -32, 0);
        listener.listen(-720, 1);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            688, listener.clock.take_figures().counts["time_listens"], 4);
        const SampleIndex before = listener.clock.offset_at(0);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(3000, listener.listen(1, 3001), 1);
        CPPUNIT_ASSERT_GREATER(
            SampleIndex{10},
            std::abs(listener.clock.offset_at(listener.layout.slot_start(3000)) -
                     before));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(0, listener.error_us(3000), 5);
        CPPUNIT_ASSERT_EQUAL(std::uint64_t{0},
                             listener.clock.take_figures().counts["time_listens"]);
    }
}

QA_TEST(a_radio_that_has_drifted_out_of_its_guard_finds_the_time_once_the_band_is_clear)
{
    Listener listener({{"usrp.clock_ppm", "2.5"},
                       {"usrp.wander_ppm", "10"},
                       {"channel.wander_ppm", "10"},
                       {"usrp.frequency_hz", "100e6"},
                       {"seed", "2"}});
    listener.send(-700, -32, 0);
    listener.listen(-720, 1);
    constexpr std::int64_t later = 30'000;
    const SampleIndex now = listener.layout.slot_start(later) + Listener::host_error;
    listener.send(later, later + 60, 0);
    listener.listen(later, later + 20);
    CPPUNIT_ASSERT_GREATER(110.0, std::abs(listener.error_us(later)));
    CPPUNIT_ASSERT(listener.clock.check_if_lost(now));

    listener.clock.note_clear_band();
    listener.listen(later + 20, later + 60);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, listener.error_us(later + 60), 5);
    CPPUNIT_ASSERT(!listener.clock.check_if_lost(now));
}

QA_TEST(late_copies_and_another_key_move_nothing_and_a_direct_frame_undoes_a_late_lock)
{
    constexpr SampleIndex two_slots_late = 4608 + 50;
    Listener listener;
    listener.send(-700, -32, two_slots_late);
    listener.send(-700, -32, -2304 - 60, FrameKey{2});
    listener.send(-400, -200, 0);
    listener.listen(-720, -410);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1e6 * two_slots_late / 781250, listener.error_us(-410),
                                 5);
    listener.listen(-410, 0);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, listener.error_us(0), 5);
    auto counts = listener.clock.take_figures().counts;
    CPPUNIT_ASSERT(counts["time_steps"] == 1 && counts["time_frames_refused"] > 80);
}

QA_TEST(a_radio_that_hears_only_another_key_gives_up_aloud)
{
    Listener listener({{"usrp.lock_timeout_s", "0.1"}, {"usrp.host_error_s", "0"}});
    listener.send(-900, 0, 0, FrameKey{2});
    QA_ASSERT_THROWS(listener.listen(-900, 0), device_error,
                     "bursts came that did not decode");
    CPPUNIT_ASSERT(!listener.follower.has_begun());
}

} // namespace gr::epicast
