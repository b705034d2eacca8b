// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/live_jammer.h"

#include "scenario/parts.h"

#include <volk/volk.h>

namespace gr::epicast
{

LiveSchedule::LiveSchedule(const Settings& settings)
    : d_settings(settings), d_schedule(schedule_of(settings)),
      d_unspent(settings.jammer.budget.value_or(never)),
      d_fraction(fraction_of(settings.jammer))
{
}

void LiveSchedule::apply(const ControlValues& controls)
{
    if (controls.jammer_enabled == d_enabled && controls.jammer_fraction == d_fraction)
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

Samples LiveWaveform::burst(Slot slot, const std::vector<Channel>& channels)
{
    Samples samples = d_synthesizer.value().burst(slot, channels);
    if (d_gain != 1)
        volk_32f_s32f_multiply_32f(components(samples.data()), components(samples.data()),
                                   d_gain, 2 * samples.size());
    return samples;
}

} // namespace gr::epicast
