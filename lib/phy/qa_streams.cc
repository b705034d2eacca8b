// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "phy/interference_meter.h"
#include "phy/preamble_correlator.h"
#include "phy/resampler.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

using namespace gr::epicast;

namespace
{

Samples tone(double cycles_per_sample, std::size_t count, float amplitude = 1)
{
    Samples samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = amplitude * phasor(cycles_per_sample * i);
    }
    return samples;
}

Samples resampled(const Samples& in, double from_hz, double to_hz, std::size_t piece)
{
    Resampler resampler(from_hz, to_hz);
    Samples out;
    for (std::size_t at = 0; at < in.size(); at += piece) {
        resampler.push({in.begin() + at, in.begin() + std::min(at + piece, in.size())},
                       out);
    }
    resampler.finish(out);
    return out;
}

} // namespace

QA_TEST(a_resampled_tone_keeps_its_frequency_level_and_phase)
{
    CPPUNIT_ASSERT(rc::check([] {
        const double to_hz = 3.125e6,
                     from_hz = *rc::gen::element(1e6, 2.048e6, 3.125e6, 6.25e6, 20e6);
        const double hz = *rc::gen::inRange(-39, 40) * 0.01 * std::min(from_hz, to_hz);
        const auto count = static_cast<std::size_t>(1000 * from_hz / to_hz);
        const Samples out = resampled(tone(hz / from_hz, count), from_hz, to_hz,
                                      *rc::gen::inRange(1, 3000));
        RC_ASSERT(std::abs(static_cast<double>(out.size()) - count * to_hz / from_hz) <=
                  0.5);
        for (std::size_t i = 300; i < 700; ++i) {
            RC_ASSERT(std::abs(out[i] - phasor(hz / to_hz * i)) < 0.01);
        }
    }));
}

QA_TEST(what_lies_outside_the_new_band_does_not_fold_into_it)
{
    const Samples out = resampled(tone(1.9e6 / 20e6, 20'000), 20e6, 3.125e6, 4096);
    CPPUNIT_ASSERT_LESS(-70.0, to_db(std::norm(out[out.size() / 2])));
    QA_ASSERT_THROWS(Resampler(1e3, 3.125e6), input_error, "256 times");
}

QA_TEST(the_correlator_gives_the_best_of_a_plain_dft)
{
    const Layout layout({});
    const Samples preamble = BurstFormat(layout.frame_format()).known();
    SplitMix64 random{1};
    Samples narrow(100 + PreambleCorrelator::span);
    for (gr_complex& sample : narrow) {
        sample = {static_cast<float>(random.within(1)),
                  static_cast<float>(random.within(1))};
    }
    std::vector<float> scores;
    PreambleCorrelator(layout).score(narrow.data(), 101, scores);
    CPPUNIT_ASSERT_EQUAL(std::size_t{101}, scores.size());
    for (std::size_t delay = 0; delay < scores.size(); ++delay) {
        double best = 0;
        // 25 kHz is 8.2 steps of 1/64 cycle a symbol.
        for (int step = -9; step <= 9; ++step) {
            gr_complex sum;
            double energy = 0;
            for (std::size_t k = 0; k < 32; ++k) {
                sum += narrow[delay + 2 * k] * std::conj(preamble[k]) *
                       phasor(step / 64.0 * k);
                energy += std::norm(narrow[delay + 2 * k]);
            }
            best = std::max(best, std::norm(sum) / (32 * energy));
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(best, scores[delay], 1e-5);
    }
}

QA_TEST(interference_counts_from_the_level_at_which_it_is_heard)
{
    // The default threshold is 1.15 dB over the floor, so 0.30 of the floor is just
    // heard.
    const Layout layout({});
    const double floor = 1e-7;
    InterferenceMeter meter(layout, {std::vector<double>(8, floor)});
    const auto jammed = [&](double power) {
        return meter.jammed(tone(layout.channel_offset_hz(5) / layout.sample_rate(),
                                 layout.slot_samples(), std::sqrt(power))
                                .data());
    };
    CPPUNIT_ASSERT(jammed(0.28 * floor).empty());
    CPPUNIT_ASSERT(jammed(0.32 * floor) == std::vector<Channel>{5});
    CPPUNIT_ASSERT_EQUAL(std::size_t{8}, jammed(2).size()); // it clips
}
