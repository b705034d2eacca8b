// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/jam_synthesizer.h"

#include "base/random.h"

#include <gnuradio/epicast/errors.h>

#include <volk/volk.h>

#include <algorithm>
#include <array>

namespace gr::epicast
{
namespace
{

/// Peak over mean power with every channel on. Noise passes it in 1 burst of 60,000.
constexpr double crest = 20;
/// An abrupt start would splash into other channels.
constexpr std::size_t ramp_symbols = 8;
constexpr std::int64_t chirps_per_slot = 4;
constexpr double min_duty = 0.1;

// Names of random streams.
constexpr std::uint64_t spectrum_draws = 0x6a616d01;
constexpr std::uint64_t timing_draws = 0x6a616d02;

double power_while_on(const Layout& layout) { return 1 / (crest * layout.channels()); }

std::vector<float> envelope(const Layout& layout)
{
    const JamSignal& jam = layout.settings().jam;
    std::size_t length = layout.jam_samples();
    if (jam.waveform == Waveform::pulse) {
        if (!(jam.duty >= min_duty && jam.duty <= 1)) {
            throw input_error("jammer.pulse_duty must be from 0.1 to 1");
        }
        length = std::min<std::size_t>(length, jam.duty * layout.slot_samples());
    }
    std::vector<float> shape(length, 1);
    const std::size_t ramp = ramp_symbols * layout.samples_per_symbol();
    for (std::size_t i = 0; i < ramp; ++i) {
        shape[i] = shape[length - 1 - i] = (1 - std::cos(M_PI * (i + 0.5) / ramp)) / 2;
    }
    return shape;
}

using PhasorTable = std::array<gr_complex, 256>;

const PhasorTable& phasor_table()
{
    static const auto table = [] {
        PhasorTable phasors;
        for (std::size_t i = 0; i < phasors.size(); ++i) {
            phasors[i] = phasor(static_cast<double>(i) / phasors.size());
        }
        return phasors;
    }();
    return table;
}

EPICAST_VECTORIZED bool exceeds_full_scale(const Samples& samples)
{
    unsigned over = 0;
    for (const gr_complex sample : samples) {
        over += std::norm(sample) > 1 ? 1 : 0;
    }
    return over != 0;
}

void keep_within_full_scale(Samples& samples)
{
    if (!exceeds_full_scale(samples)) {
        return;
    }
    float peak = 0;
    for (const gr_complex& sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    for (gr_complex& sample : samples) {
        sample /= peak;
    }
}

} // namespace

double jam_channel_power(const Layout& layout)
{
    double energy = 0;
    for (const float value : envelope(layout)) {
        energy += value * value;
    }
    return power_while_on(layout) * energy / layout.slot_samples();
}

JamSynthesizer::JamSynthesizer(const Layout& layout, std::uint64_t seed)
    : d_layout(layout), d_seed(seed), d_envelope(envelope(layout)),
      d_wide(layout.slot_samples(), Fft::Direction::inverse)
{
}

Samples JamSynthesizer::burst(Slot slot, const std::vector<Channel>& channels)
{
    d_wide.clear();
    for (const Channel channel : channels) {
        if (channel < d_layout.channels()) {
            fill_channel(slot, channel);
        }
    }
    const gr_complex* wide = d_wide.run();

    Samples out(d_layout.jam_samples());
    const std::size_t start =
        SplitMix64{d_seed, timing_draws, slot}() % (out.size() - d_envelope.size() + 1);
    volk_32fc_32f_multiply_32fc(&out[start], wide, d_envelope.data(), d_envelope.size());
    keep_within_full_scale(out);
    return out;
}

Samples JamSynthesizer::late_burst(Slot slot, Channel channel, std::size_t start)
{
    Samples samples = burst(slot, {channel});
    const std::size_t ramp = ramp_symbols * d_layout.samples_per_symbol();
    for (std::size_t i = 0; i < std::min(start + ramp, samples.size()); ++i) {
        samples[i] *= i < start ? 0 : d_envelope[i - start];
    }
    return samples;
}

/// Every waveform is a set of equal lines within half the symbol rate of the channel's
/// centre, so its energy is the same in every slot.
void JamSynthesizer::fill_channel(Slot slot, Channel channel)
{
    SplitMix64 random{d_seed, spectrum_draws, slot, channel};
    const auto random_phasor = [&, &table = phasor_table()] {
        return table[random() % table.size()];
    };
    const std::int64_t centre = d_layout.channel_bin(channel, d_layout.slot_symbols());
    const std::int64_t width = d_layout.slot_symbols();
    const Waveform waveform = d_layout.settings().jam.waveform;

    if (waveform == Waveform::tone) {
        const std::int64_t bin = centre + std::llround(random.within(width / 4.0));
        const float level = std::sqrt(power_while_on(d_layout));
        d_wide.input_at(bin) = level * random_phasor();
        return;
    }

    // Lines n bins apart repeat n times a slot. A pulse holds one whole period or more.
    const bool chirp = waveform == Waveform::chirp;
    std::int64_t stride = chirp ? chirps_per_slot : 1;
    if (waveform == Waveform::pulse) {
        stride = 1 + d_layout.slot_samples() / d_envelope.size();
    }
    const std::int64_t reach = width / 2 / stride;
    const std::int64_t lines = 2 * reach + 1;
    const float level = std::sqrt(power_while_on(d_layout) / lines);
    const double phase = random.unit();
    const double delay = random.unit();
    for (std::int64_t line = -reach; line <= reach; ++line) {
        gr_complex& bin = d_wide.input_at(centre + line * stride);
        if (chirp) {
            bin = level * phasor(phase - line * (delay + line / (2.0 * lines)));
        } else {
            bin = level * random_phasor();
        }
    }
}

} // namespace gr::epicast
