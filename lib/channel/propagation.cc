// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/link.h"

#include "base/random.h"
#include "channel/reference_oscillator.h"
#include "phy/filters.h"

#include <algorithm>
#include <array>

namespace gr::epicast
{
namespace
{

/// Of the echoes' power. They are evenly spaced in delay.
constexpr std::array<double, 3> echo_shares{4.0 / 7, 2.0 / 7, 1.0 / 7};

struct Oscillator {
    double frequency; ///< cycles per sample
    double offset;    ///< samples by which the clock is ahead
    double drift;     ///< the offset's growth, per sample
};

double to_samples(const Propagation& model, double microseconds)
{
    return microseconds * 1e-6 * model.layout.sample_rate();
}

Oscillator oscillator_of(const Propagation& model, NodeId radio)
{
    SplitMix64 random{model.seed, streams::oscillator, radio};
    return {random.within(model.settings.cfo_hz / model.layout.sample_rate()),
            random.within(to_samples(model, model.settings.clock_offset_us)),
            random.within(model.settings.drift_ppm * 1e-6)};
}

/// In samples; infinite for clocks that run free.
double resync_period(const Propagation& model)
{
    return model.settings.resync_s > 0
               ? model.settings.resync_s * model.layout.sample_rate()
               : INFINITY;
}

/// One error moves the carrier, the sample rate and the time together.
void add_references(const Propagation& model,
                    const Burst& burst,
                    NodeId receiver,
                    Link& link)
{
    const auto rate = static_cast<double>(model.layout.sample_rate());
    const double now = static_cast<double>(burst.start) / rate,
                 carrier = model.settings.carrier_hz;
    const ReferenceOscillator from(model.settings, model.seed, burst.sender),
        to(model.settings, model.seed, receiver);
    const double error = from.error_at(now) - to.error_at(now),
                 shift = model.reference_shift(burst.sender, receiver, burst.start);
    link.frequency += error * carrier / rate;
    link.sample_rate_offset -= error;
    // The delay grows from the burst's start, and must equal the shift at its arrival.
    link.delay += shift * (1 + error);
    // The phase is the frequency's integral, so the pieces of a burst join up.
    link.paths[0].gain *= phasor(-carrier * (shift / rate + error * now));
}

/// Shares the direct path's power with Rayleigh echoes, which makes the link Rician.
void add_echoes(const Propagation& model,
                double echo_power,
                SplitMix64 random,
                Link& link)
{
    const gr_complex direct = link.paths[0].gain /= std::sqrt(1 + echo_power);
    const double spacing =
        to_samples(model, model.settings.echo_delay_us) / echo_shares.size();
    for (std::size_t i = 0; i < echo_shares.size(); ++i) {
        const float level =
            std::sqrt(-std::log1p(-random.unit()) * echo_power * echo_shares[i]);
        const gr_complex gain = direct * level * phasor(random.unit());
        if (spacing > 0) {
            link.paths.push_back({gain, (i + 1) * spacing});
        } else {
            link.paths[0].gain += gain;
        }
    }
}

} // namespace

Link Propagation::link(const Burst& burst, NodeId receiver, double gain) const
{
    const NodeId low = std::min(burst.sender, receiver);
    const NodeId high = std::max(burst.sender, receiver);
    const Oscillator from = oscillator_of(*this, burst.sender);
    const Oscillator to = oscillator_of(*this, receiver);
    SplitMix64 random{seed, streams::pair, low, high};

    Link link;
    link.frequency = from.frequency - to.frequency;
    link.sample_rate_offset = to.drift - from.drift;
    link.delay = random.unit() * to_samples(*this, settings.delay_us) + to.offset -
                 from.offset +
                 link.sample_rate_offset * std::fmod(burst.start, resync_period(*this));
    link.paths = {{static_cast<float>(gain) * phasor(random.unit())}};
    if (ReferenceOscillator::max_error(settings) > 0) {
        add_references(*this, burst, receiver, link);
    }

    // The jammer's power is stated at the receiver, so its links neither vary nor fade.
    if (high == jammer_radio) {
        return link;
    }

    double gain_db = random.within(settings.gain_spread_db);
    if (!settings.link_gains_db.empty() && high < nodes) {
        gain_db += settings.link_gains_db[std::size_t{burst.sender} * nodes + receiver];
    }
    link.paths[0].gain *= std::sqrt(from_db(gain_db));
    if (settings.echo_db) {
        const Slot block = settings.fading_slots == 0
                               ? 0
                               : layout.slot_of(burst.start) / settings.fading_slots;
        add_echoes(*this, from_db(*settings.echo_db),
                   {seed, streams::echoes, low, high, block}, link);
    }
    return link;
}

double Propagation::reference_lead(NodeId radio, double sample) const
{
    if (ReferenceOscillator::max_error(settings) == 0) {
        return 0;
    }
    const auto rate = static_cast<double>(layout.sample_rate());
    return rate * ReferenceOscillator(settings, seed, radio).lead_at(sample / rate);
}

double Propagation::reference_shift(NodeId from, NodeId to, SampleIndex sample) const
{
    const auto count = static_cast<double>(sample);
    const double true_time = count - reference_lead(from, count);
    return reference_lead(to, true_time) - reference_lead(from, true_time);
}

double Propagation::clock_shift(NodeId from, NodeId to, SampleIndex sample) const
{
    const Oscillator first = oscillator_of(*this, from),
                     second = oscillator_of(*this, to);
    return second.offset - first.offset +
           (second.drift - first.drift) * std::fmod(sample, resync_period(*this)) +
           reference_shift(from, to, sample);
}

SampleIndex Propagation::max_delay(SampleIndex sample) const
{
    const double drifting = std::min<double>(std::abs(sample), resync_period(*this));
    const double echo_us = settings.echo_db ? settings.echo_delay_us : 0;
    const double delay =
        to_samples(*this, settings.delay_us + 2 * settings.clock_offset_us + echo_us) +
        2e-6 * settings.drift_ppm * (drifting + layout.slot_samples()) +
        2 * ReferenceOscillator::max_error(settings) * layout.slot_samples();
    return delay == 0 ? 0 : std::llround(delay) + std::tuple_size_v<DelayTaps>;
}

SampleIndex Propagation::max_spill(SampleIndex sample) const
{
    return max_delay(sample) +
           std::llround(2 * ReferenceOscillator::max_error(settings) * std::abs(sample));
}

} // namespace gr::epicast
