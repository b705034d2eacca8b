// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/random.h"
#include "phy/channel_selector.h"
#include "phy/detector.h"
#include "phy/filters.h"
#include "phy/framer.h"
#include "phy/modulator.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>

#include <numeric>

using namespace gr::epicast;

namespace
{

/// The energy of the difference, over that of `expected`.
double error_db(const Samples& expected, const gr_complex* got)
{
    double error = 0;
    double energy = 0;
    for (const gr_complex& sample : expected) {
        error += std::norm(sample - *got++);
        energy += std::norm(sample);
    }
    return to_db(error / energy);
}

std::vector<float> unit_energy_taps(const Layout& layout)
{
    auto taps = pulse_taps(layout);
    const float root =
        std::sqrt(std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0));
    for (float& tap : taps) {
        tap /= root;
    }
    return taps;
}

gr_complex carrier(const Layout& layout, Channel channel, std::size_t sample)
{
    return phasor(layout.channel_offset_hz(channel) * sample / layout.sample_rate());
}

} // namespace

QA_TEST(a_burst_is_its_symbols_filtered_and_mixed_with_the_whole_tail)
{
    const Layout layout({});
    const Samples symbols = Framer(layout, {}, 0).symbols({}, 0, 6);
    const auto taps = unit_energy_taps(layout);
    const std::size_t step = layout.samples_per_symbol();
    const float level = std::sqrt(Layout::burst_power * step);
    Samples expected(layout.burst_samples());
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        for (std::size_t tap = 0; tap < taps.size(); ++tap) {
            const std::size_t at = i * step + tap;
            expected.at(at) += level * symbols[i] * taps[tap] * carrier(layout, 6, at);
        }
    }
    const Samples burst = Modulator(layout).burst(symbols, 6);
    CPPUNIT_ASSERT_EQUAL(expected.size(), burst.size());
    CPPUNIT_ASSERT_LESS(-55.0, error_db(expected, burst.data()));
}

QA_TEST(no_symbols_can_drive_a_burst_past_full_scale)
{
    const Layout layout({});
    const auto taps = unit_energy_taps(layout);
    const std::size_t step = layout.samples_per_symbol();
    for (std::size_t phase = 0; phase < step; ++phase) {
        double worst = 0;
        for (std::size_t tap = phase; tap < taps.size(); tap += step) {
            worst += std::abs(taps[tap]);
        }
        CPPUNIT_ASSERT_LESS(0.8, worst * std::sqrt(Layout::burst_power * step));
    }
    QA_ASSERT_THROWS(Modulator(layout).burst(Samples(layout.slot_symbols()), 0),
                     input_error, "do not fit");
}

QA_TEST(selection_equals_mixing_filtering_and_decimating)
{
    for (const std::uint64_t rate :
         {3'125'000, 3'600'000, 4'000'000, 9'600'000, 20'000'000, 25'000'000}) {
        const Layout layout({8, rate});
        SplitMix64 random{rate};
        Samples wide(layout.slot_samples());
        for (gr_complex& sample : wide) {
            sample = gr_complex(random.within(0.5), random.within(0.5));
        }
        const auto taps = unit_energy_taps(layout);
        const std::size_t step = layout.samples_per_symbol() / 2;
        const float level = std::sqrt(1.0 / layout.samples_per_symbol());
        ChannelSelector selector(layout);
        for (const Channel channel : {0, 4}) {
            Samples mixed = wide;
            for (std::size_t i = 0; i < mixed.size(); ++i) {
                mixed[i] *= level * std::conj(carrier(layout, channel, i));
            }
            Samples expected(layout.narrow_samples() - 2 * Layout::filter_symbols);
            for (std::size_t i = 0; i < expected.size(); ++i) {
                expected[i] = std::inner_product(taps.begin(), taps.end(),
                                                 &mixed[i * step], gr_complex{});
            }
            const Samples narrow = selector.select(wide.data(), channel).samples;
            CPPUNIT_ASSERT_LESS(-55.0,
                                error_db(expected, &narrow[Layout::filter_symbols]));
            Channelizer channelizer(layout);
            channelizer.load(wide.data());
            CPPUNIT_ASSERT_LESS(
                -55.0,
                error_db(expected,
                         &channelizer.extract(channel).samples[Layout::filter_symbols]));
        }
    }
}

// The decimating stage folds tones at multiples of four symbol rates onto the channel.
QA_TEST(a_tone_anywhere_beyond_the_next_channel_is_80_db_down)
{
    for (const std::uint64_t rate :
         {1'200'000, 1'562'500, 2'000'000, 3'125'000, 20'000'000}) {
        const Layout layout({2, rate});
        ChannelSelector selector(layout);
        const auto gain_db = [&](double symbol_rates) {
            const double frequency =
                (layout.channel_offset_hz(1) + symbol_rates * layout.symbol_rate()) /
                rate;
            Samples tone(layout.slot_samples());
            for (std::size_t i = 0; i < tone.size(); ++i) {
                tone[i] = 0.5F * phasor(frequency * i);
            }
            return to_db(channel_power(layout, selector.select(tone.data(), 1).samples) /
                         0.25);
        };
        CPPUNIT_ASSERT_DOUBLES_EQUAL(0, gain_db(0.1), 0.2);
        for (double offset = 2;
             offset < std::min<double>(layout.samples_per_symbol() - 2, 14);
             offset += 0.093) {
            CPPUNIT_ASSERT_LESS(-80.0, gain_db(offset));
        }
    }
}
