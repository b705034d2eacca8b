// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/channel_model.h"

#include "base/random.h"
#include "channel/link.h"
#include "phy/jam_synthesizer.h"
#include "phy/samples.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <string>
#include <tuple>

namespace gr::epicast
{
namespace
{

/// Outside the range of radios, so that its noise is its own.
constexpr std::uint64_t observer = std::uint64_t{jammer_radio} + 1;

void check(const ChannelSettings& settings, NodeId nodes)
{
    const std::size_t gains = settings.link_gains_db.size();
    if (gains != 0 && gains != std::size_t{nodes} * nodes) {
        throw input_error("channel.link_gains_db lists " + std::to_string(gains) +
                          " gains, and " + std::to_string(nodes) + " nodes need " +
                          std::to_string(std::size_t{nodes} * nodes) +
                          ": a row for each sender");
    }
    if (settings.fading_slots != 0 && !settings.echo_db) {
        throw input_error("channel.fading_slots needs channel.echo_db, the power of the "
                          "echoes that fade");
    }
}

/// Sums of floats depend on their order, so it is fixed here.
std::vector<Burst> in_order(std::vector<Burst> bursts)
{
    std::sort(bursts.begin(), bursts.end(), [](const Burst& a, const Burst& b) {
        return std::tie(a.start, a.sender) < std::tie(b.start, b.sender);
    });
    return bursts;
}

void add_image(gr_complex image, gr_complex* out, std::size_t count)
{
    for (std::size_t i = 0; i < count; ++i) {
        out[i] += multiply(std::conj(out[i]), image);
    }
}

/// NaN passes, as the receiver must be shown to survive it.
EPICAST_VECTORIZED void
offset_and_clip(gr_complex offset, float* values, std::size_t count)
{
    for (std::size_t i = 0; i < count; ++i) {
        values[2 * i] = std::clamp(values[2 * i] + offset.real(), -1.0F, 1.0F);
        values[2 * i + 1] = std::clamp(values[2 * i + 1] + offset.imag(), -1.0F, 1.0F);
    }
}

/// At a seeded phase, or zero if there is no such impairment.
gr_complex
phasor_at(const std::optional<double>& db, double reference, SplitMix64& random)
{
    const float level = db ? std::sqrt(reference * from_db(*db)) : 0;
    return level * phasor(random.unit());
}

} // namespace

ChannelModel::ChannelModel(const Layout& layout,
                           ChannelSettings settings,
                           NodeId nodes,
                           std::uint64_t seed)
    : d_layout(layout), d_settings(std::move(settings)), d_nodes(nodes), d_seed(seed),
      d_jammer_gain(
          std::sqrt(d_settings.signal_power() * from_db(layout.settings().jam.power_db) /
                    jam_channel_power(layout)))
{
    check(d_settings, nodes);
}

void ChannelModel::render(NodeId receiver,
                          const std::vector<Burst>& bursts,
                          SampleIndex first,
                          gr_complex* out,
                          std::size_t count) const
{
    write_noise(d_seed, receiver,
                d_settings.noise_power() * d_layout.samples_per_symbol(), first, out,
                count);

    const Propagation propagation{d_layout, d_settings, d_nodes, d_seed};
    for (const Burst& burst : in_order(bursts)) {
        if (burst.sender == interference_source) {
            add_burst(burst, Link{{{1}}}, first, out, count);
            continue;
        }
        const SampleIndex spill = propagation.max_delay(burst.start);
        const SampleIndex start = burst.start + std::llround(propagation.reference_shift(
                                                    burst.sender, receiver, burst.start));
        const SampleIndex from = std::max(first, start - spill);
        const SampleIndex to =
            std::min(first + static_cast<SampleIndex>(count),
                     start + static_cast<SampleIndex>(burst.size) + spill);
        const bool own = burst.sender == receiver;
        if (from >= to || (own && !d_settings.leak_db)) {
            continue;
        }
        const double gain = nominal_gain(burst.sender);
        const Link link =
            own ? Link{{{gr_complex(gain *
                                    std::sqrt(from_db(d_settings.leak_db.value_or(0))))}}}
                : propagation.link(burst, receiver, gain);
        add_burst(burst, link, from, out + (from - first), to - from);
    }

    SplitMix64 random{d_seed, streams::front_end, receiver};
    const gr_complex image = phasor_at(d_settings.iq_image_db, 1, random);
    const gr_complex offset =
        phasor_at(d_settings.dc_offset_db, d_settings.signal_power(), random);
    if (d_settings.iq_image_db) {
        add_image(image, out, count);
    }
    offset_and_clip(offset, components(out), count);
}

void ChannelModel::observe(const std::vector<Burst>& bursts,
                           SampleIndex first,
                           gr_complex* out,
                           std::size_t count) const
{
    write_noise(d_seed, observer,
                d_settings.noise_power() * d_layout.samples_per_symbol(), first, out,
                count);
    for (const Burst& burst : in_order(bursts)) {
        add_burst(burst, Link{{{gr_complex(nominal_gain(burst.sender))}}}, first, out,
                  count);
    }
}

SampleIndex ChannelModel::max_spill(SampleIndex sample) const
{
    return Propagation{d_layout, d_settings, d_nodes, d_seed}.max_spill(sample);
}

SampleIndex ChannelModel::max_delay(SampleIndex sample) const
{
    return Propagation{d_layout, d_settings, d_nodes, d_seed}.max_delay(sample);
}

double ChannelModel::reference_lead(NodeId radio, SampleIndex sample) const
{
    return Propagation{d_layout, d_settings, d_nodes, d_seed}.reference_lead(
        radio, static_cast<double>(sample));
}

double ChannelModel::clock_shift(NodeId from, NodeId to, SampleIndex sample) const
{
    return Propagation{d_layout, d_settings, d_nodes, d_seed}.clock_shift(from, to,
                                                                          sample);
}

void ChannelModel::set_snr_db(double snr_db)
{
    d_signal_gain = std::sqrt(from_db(snr_db - d_settings.snr_db));
}

double ChannelModel::nominal_gain(NodeId sender) const
{
    if (sender == interference_source) {
        return 1;
    }
    return d_signal_gain * (sender == jammer_radio ? d_jammer_gain
                                                   : std::sqrt(d_settings.signal_power() /
                                                               Layout::burst_power));
}

} // namespace gr::epicast
