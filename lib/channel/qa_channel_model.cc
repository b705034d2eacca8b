// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/channel_model.h"
#include "channel/qa_test_link.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

#include <numeric>

using namespace gr::epicast;

namespace
{

constexpr double rate = 3.125e6;
constexpr double tone = 0.21; ///< cycles per sample

ChannelSettings noiseless() { return white_noise_at(200); }

/// A tone at a node's power from node 0, as received, over a nominal signal's amplitude.
Samples probe(const ChannelSettings& settings,
              std::uint64_t seed,
              SampleIndex start = 0,
              NodeId receiver = 1)
{
    Samples sent(2000);
    for (std::size_t i = 0; i < sent.size(); ++i) {
        sent[i] = phasor(tone * i) * std::sqrt(static_cast<float>(Layout::burst_power));
    }
    const ChannelModel channel_model(Layout({}), settings, 2, seed);
    Samples got(1000);
    channel_model.render(receiver, {{0, start, sent.data(), sent.size()}}, start + 500,
                         got.data(), got.size());
    for (gr_complex& sample : got) {
        sample /= std::sqrt(channel_model.settings().signal_power());
    }
    return got;
}

gr_complex line_at(const Samples& samples, double frequency)
{
    gr_complex sum;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        sum += samples[i] * phasor(-frequency * i);
    }
    return sum / static_cast<float>(samples.size());
}

double level_db(const Samples& samples, double frequency = tone)
{
    return to_db(std::norm(line_at(samples, frequency)));
}

/// In samples, up to two, from the tone's phase.
double delay_between(const Samples& early, const Samples& late)
{
    return std::arg(line_at(early, tone) / line_at(late, tone)) / two_pi / tone;
}

} // namespace

QA_TEST(noise_is_white_and_gaussian_into_the_tails)
{
    Samples noise(4'000'000);
    write_noise(1, 0, 2, -1000, noise.data(), noise.size());
    for (const float level : {0.5F, 1.0F, 2.0F, 3.0F, 4.0F, 4.5F}) {
        double beyond = 0;
        for (const gr_complex& sample : noise) {
            beyond +=
                (std::abs(sample.real()) > level) + (std::abs(sample.imag()) > level);
        }
        const double expected = 2 * noise.size() * std::erfc(level / M_SQRT2);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, beyond, 4 * std::sqrt(expected));
    }
    for (const std::size_t lag : {1, 128, 16384}) {
        std::complex<double> sum;
        for (std::size_t i = lag; i < noise.size(); ++i) {
            sum += noise[i] * std::conj(noise[i - lag]);
        }
        CPPUNIT_ASSERT_LESS(4 * 2 * std::sqrt(noise.size()), std::abs(sum));
    }
}

QA_TEST(any_piece_of_a_range_is_the_same_as_in_the_whole)
{
    for (const ChannelSettings& settings : {ChannelSettings{}, rough_channel()}) {
        TestLink link({}, settings);
        link.send(0, 1);
        link.send(1, 5);
        link.jam({2});
        constexpr SampleIndex first = -500;
        Samples whole(9000);
        link.channel_model.render(2, link.bursts, first, whole.data(), whole.size());
        CPPUNIT_ASSERT(rc::check([&] {
            const int from = *rc::gen::resize(100, rc::gen::inRange(0, 8000));
            Samples piece(*rc::gen::inRange(0, 1000));
            std::next_permutation(
                link.bursts.begin(), link.bursts.end(),
                [](const Burst& a, const Burst& b) { return a.sender < b.sender; });
            link.channel_model.render(2, link.bursts, first + from, piece.data(),
                                      piece.size());
            RC_ASSERT(std::equal(piece.begin(), piece.end(), &whole[from]));
        }));
    }
}

QA_TEST(a_burst_arrives_whole_within_its_spill)
{
    ChannelSettings settings = noiseless();
    CPPUNIT_ASSERT_EQUAL(SampleIndex{0},
                         ChannelModel(Layout({}), settings, 2, 0).max_spill(1'000'000));
    settings.clock_offset_us = settings.delay_us = settings.drift_ppm = 20;
    settings.resync_s = 0;
    const Samples sent(100, 0.5);
    constexpr SampleIndex start = 100'000'000;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        const ChannelModel channel_model(Layout({}), settings, 2, seed);
        Samples got(sent.size() + 2 * channel_model.max_spill(start));
        channel_model.render(1, {{0, start, sent.data(), sent.size()}},
                             start - channel_model.max_spill(start), got.data(),
                             got.size());
        const double area =
            std::abs(std::accumulate(got.begin(), got.end(), gr_complex{}));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            100, area / std::sqrt(channel_model.settings().signal_power()), 0.5);
    }
}

QA_TEST(a_link_delays_by_a_fraction_of_a_sample)
{
    Samples sent(600);
    for (std::size_t i = 0; i < sent.size(); ++i) {
        sent[i] = phasor(0.37 * i);
    }
    for (const double delay : {-3.7, 0.5, 12.25}) {
        Samples got(500);
        add_burst({0, 0, sent.data(), sent.size()}, {{{1}}, delay, 0, 0.001}, 50,
                  got.data(), got.size());
        for (std::size_t i = 0; i < got.size(); ++i) {
            const gr_complex expected =
                phasor(0.37 * (50 + i - delay) + 0.001 * (50 + i));
            CPPUNIT_ASSERT_LESS(0.01F, std::abs(got[i] - expected));
        }
    }
}

QA_TEST(carriers_differ_by_up_to_twice_the_setting)
{
    ChannelSettings settings = noiseless();
    settings.cfo_hz = 6000;
    double widest = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Samples got = probe(settings, seed);
        const double cycles = std::arg(got[100] / got[0]) / two_pi / 100;
        widest = std::max(widest, std::abs(cycles) * rate);
    }
    CPPUNIT_ASSERT(widest > 9000 && widest <= 12000);
}

QA_TEST(drift_grows_with_time_until_clocks_are_set_again)
{
    ChannelSettings settings = noiseless();
    settings.drift_ppm = 1;
    const auto drift_by = [&](double seconds) {
        return delay_between(probe(settings, 3), probe(settings, 3, seconds * rate));
    };
    const double early = drift_by(0.1);
    CPPUNIT_ASSERT(std::abs(early) > 0.02 && std::abs(early) <= 2e-6 * 0.1 * rate);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3 * early, drift_by(0.3), 0.02);
    settings.resync_s = 0.2;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(early, drift_by(1000.1), 0.01);
}

QA_TEST(gains_follow_the_matrix_and_the_spread)
{
    ChannelSettings settings = noiseless();
    settings.link_gains_db = {0, -7, 3, 0};
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-7, level_db(probe(settings, 0)), 0.01);
    QA_ASSERT_THROWS(ChannelModel(Layout({}), settings, 3, 0), input_error,
                     "link_gains_db");
    settings.gain_spread_db = 5;
    double widest = 0;
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
        widest = std::max(widest, std::abs(level_db(probe(settings, seed)) + 7));
    }
    CPPUNIT_ASSERT(widest > 4 && widest <= 5);
}

QA_TEST(fading_is_rician_and_holds_for_a_block)
{
    ChannelSettings settings = noiseless();
    settings.fading_slots = 2;
    QA_ASSERT_THROWS(probe(settings, 0), input_error, "channel.echo_db");
    settings.echo_db = 0;
    const Layout layout({});
    const auto power_in = [&](Slot slot) {
        return from_db(level_db(probe(settings, 0, layout.slot_start(slot))));
    };
    CPPUNIT_ASSERT_DOUBLES_EQUAL(power_in(2), power_in(3), 1e-4);
    double mean = 0;
    double square = 0;
    for (Slot block = 0; block < 1000; ++block) {
        const double power = power_in(2 * block);
        mean += power / 1000;
        square += power * power / 1000;
    }
    // The variance is (1 + 2K) / (1 + K)^2, here with K = 1.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1, mean, 0.1);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.75, square - mean * mean, 0.2);
}

QA_TEST(the_front_end_adds_dc_and_an_image_and_clips)
{
    ChannelSettings settings = noiseless();
    settings.dc_offset_db = -10;
    settings.iq_image_db = -30;
    const Samples got = probe(settings, 0);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-10, level_db(got, 0), 0.01);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-30, level_db(got, -tone), 0.01);

    settings.headroom_db = -6;
    float peak = 0;
    for (const gr_complex& sample : probe(settings, 0)) {
        peak = std::max({peak, std::abs(sample.real()), std::abs(sample.imag())});
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-6, to_db(peak * peak), 0.01);
}

QA_TEST(a_radio_hears_itself_only_through_its_leak)
{
    ChannelSettings settings = noiseless();
    CPPUNIT_ASSERT_LESS(-150.0, level_db(probe(settings, 0, 0, 0)));
    settings.leak_db = 15;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(15, level_db(probe(settings, 0, 0, 0)), 0.01);
}

QA_TEST(the_observer_sees_no_impairment)
{
    TestLink link({}, rough_channel());
    link.send(0, 3);
    Samples wide(link.layout.slot_samples());
    link.channel_model.observe(link.bursts, 0, wide.data(), wide.size());
    const Reception got =
        link.deframer.decode(link.selector.select(wide.data(), 3).samples, 0, 3)
            .value_or(Reception{});
    CPPUNIT_ASSERT_DOUBLES_EQUAL(rough_channel().snr_db, got.snr_db, 1);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, got.cfo_hz, 10);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, got.delay_seconds, 0.3e-6);
}
