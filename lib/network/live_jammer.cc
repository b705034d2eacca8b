// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/live_jammer.h"

#include "scenario/parts.h"

#include <volk/volk.h>

#include <algorithm>
#include <functional>

namespace gr::epicast
{

LiveSchedule::LiveSchedule(const Settings& settings)
    : d_settings(settings),
      d_schedule(is_reactive(settings) ? nullptr : schedule_of(settings)),
      d_unspent(is_reactive(settings) ? 0 : settings.jammer.budget.value_or(never)),
      d_fraction(fraction_of(settings.jammer))
{
}

void LiveSchedule::apply(const ControlValues& controls)
{
    if (d_unspent == 0 ||
        (controls.jammer_enabled == d_enabled && controls.jammer_fraction == d_fraction))
        return;
    d_enabled = controls.jammer_enabled;
    d_fraction = controls.jammer_fraction;
    d_is_changed = true;
    // A schedule counts its budget from slot 0, so from here on play() keeps it.
    JammerSettings jammer = jammer_of(d_settings);
    jammer.fraction = d_fraction;
    jammer.budget = max_plan_slots;
    d_schedule = make_schedule(jammer, Plan(d_settings.protocol), d_settings.seed);
}

std::vector<Cell> LiveSchedule::play(Slot from, Slot to)
{
    if (!d_enabled || d_unspent == 0)
        return {};
    std::vector<Cell> cells = d_schedule->cells(from, to);
    cells.resize(std::min<std::uint64_t>(cells.size(), d_unspent));
    d_unspent -= cells.size();
    return cells;
}

Slot LiveSchedule::next_jammed(Slot slot) const
{
    if (d_unspent == 0)
        return never;
    return !d_enabled || (d_is_changed && d_fraction == 0)
               ? slot
               : d_schedule->next_jammed(slot);
}

SensingJammer::SensingJammer(const Settings& settings)
    : d_settings(settings), d_layout(layout_of(settings)),
      d_sensor(d_layout, floor_of(settings)), d_unspent(budget_of(settings.jammer))
{
    choose_with(fraction_of(settings.jammer));
}

void SensingJammer::apply(const ControlValues& controls)
{
    d_enabled = controls.jammer_enabled;
    if (controls.jammer_fraction != d_fraction)
        choose_with(controls.jammer_fraction);
}

void SensingJammer::choose_with(double fraction)
{
    JammerSettings jammer = d_settings.jammer;
    jammer.fraction = d_fraction = fraction;
    jammer.budget = max_plan_slots;
    d_choice = make_jammer(jammer, Plan(d_settings.protocol), d_settings.seed);
}

SlotJamming SensingJammer::react(Slot slot, const Samples& band)
{
    SlotJamming jamming;
    if (!d_enabled || is_spent() || band.size() != d_layout.slot_samples())
        return jamming;
    const auto reaction = static_cast<std::size_t>(d_settings.jammer.reaction_us * 1e-6 *
                                                   d_layout.sample_rate());
    for (const auto& [channel, sample] : d_sensor.sense(band.data())) {
        const std::size_t start =
            std::max(sample + reaction, d_layout.jam_offset()) - d_layout.jam_offset();
        if (start < d_layout.jam_samples() && !is_spent() &&
            !d_choice->jam(slot, {channel}).empty()) {
            jamming.channels.push_back(channel);
            jamming.starts.push_back(start);
            --d_unspent;
        }
    }
    return jamming;
}

LiveWaveform::LiveWaveform(const Settings& settings)
    : d_radio(settings.radio), d_seed(settings.seed),
      d_power(jam_channel_power(layout_of(settings))), d_scenario_power(d_power),
      d_synthesizer(std::in_place, Layout(d_radio), d_seed)
{
}

bool LiveWaveform::apply(const ControlValues& controls, double max_gain)
{
    if (controls.jammer_waveform != d_radio.jam.waveform) {
        d_radio.jam.waveform = controls.jammer_waveform;
        const Layout layout(d_radio);
        d_synthesizer.emplace(layout, d_seed);
        d_power = jam_channel_power(layout);
    }
    const double gain =
        std::sqrt(from_db(controls.jammer_power_db - d_radio.jam.power_db) *
                  d_scenario_power / d_power);
    d_gain = std::min(gain, max_gain);
    return gain <= max_gain;
}

Samples LiveWaveform::burst(Slot slot, const SlotJamming& jamming)
{
    JamSynthesizer& synthesizer = d_synthesizer.value();
    Samples samples =
        jamming.starts.empty() ? synthesizer.burst(slot, jamming.channels) : Samples();
    for (std::size_t k = 0; k < jamming.starts.size(); ++k) {
        const Samples more =
            synthesizer.late_burst(slot, jamming.channels[k], jamming.starts[k]);
        samples.resize(more.size());
        std::transform(more.begin(), more.end(), samples.begin(), samples.begin(),
                       std::plus());
    }
    if (d_gain != 1)
        volk_32f_s32f_multiply_32f(components(samples.data()), components(samples.data()),
                                   d_gain, 2 * samples.size());
    return samples;
}

} // namespace gr::epicast
