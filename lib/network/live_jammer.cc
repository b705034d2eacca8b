// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/live_jammer.h"

#include "scenario/parts.h"

#include <volk/volk.h>

#include <algorithm>
#include <functional>

namespace gr::epicast
{

bool RenewedBudget::reach(Slot slot)
{
    if (slot < renewal())
        return false;
    const Superframes& superframes = d_plan.settings().superframes;
    d_plan = d_plan.for_superframe(
        std::min(superframes.index_at(slot), superframes.count - 1));
    d_unspent = d_budget;
    return true;
}

Slot RenewedBudget::renewal() const
{
    const Superframes& superframes = d_plan.settings().superframes;
    const std::uint64_t next = d_plan.superframe() + 1;
    return superframes.has(next) && d_budget > 0 ? superframes.start_of(next) : never;
}

LiveSchedule::LiveSchedule(const Settings& settings)
    : d_settings(settings), d_jammer(jammer_of(settings)),
      d_budget(settings,
               is_reactive(settings) || d_jammer.strategy == &strategies::none
                   ? 0
                   : d_jammer.budget.value_or(never)),
      d_fraction(fraction_of(d_jammer))
{
    make_new_schedule();
}

void LiveSchedule::make_new_schedule()
{
    if (d_budget.unspent() > 0)
        d_schedule = make_schedule(d_jammer, d_budget.plan(), d_settings.seed);
}

void LiveSchedule::apply(const ControlValues& controls)
{
    if (controls.jammer_enabled == d_enabled && controls.jammer_fraction == d_fraction)
        return;
    d_enabled = controls.jammer_enabled;
    d_jammer.fraction = d_fraction = controls.jammer_fraction;
    d_is_changed = true;
    // A schedule counts its budget from the first slot, so from here on play() keeps it.
    d_jammer.budget = max_plan_slots;
    make_new_schedule();
}

std::vector<Cell> LiveSchedule::play(Slot from, Slot to)
{
    std::vector<Cell> played;
    for (; from < to; from = d_budget.renewal()) {
        if (d_budget.reach(from))
            make_new_schedule();
        if (!d_enabled || d_budget.unspent() == 0)
            continue;
        std::vector<Cell> cells = d_schedule->cells(from, std::min(to, d_budget.end()));
        cells.resize(std::min<std::uint64_t>(cells.size(), d_budget.unspent()));
        d_budget.spend(cells.size());
        played.insert(played.end(), cells.begin(), cells.end());
    }
    return played;
}

Slot LiveSchedule::next_jammed(Slot slot) const
{
    const Slot renewal = std::max(slot, d_budget.renewal());
    if (d_budget.unspent() == 0)
        return renewal;
    const bool is_paused = !d_enabled || (d_is_changed && d_fraction == 0);
    const Slot next = is_paused ? slot : d_schedule->next_jammed(slot);
    return next < d_budget.end() ? next : renewal;
}

SensingJammer::SensingJammer(const Settings& settings)
    : d_settings(settings), d_layout(layout_of(settings)),
      d_sensor(d_layout, floor_of(settings)),
      d_budget(settings, budget_of(settings.jammer))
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
    d_choice = make_jammer(jammer, d_budget.plan(), d_settings.seed);
}

SlotJamming SensingJammer::react(Slot slot, const Samples& band)
{
    SlotJamming jamming;
    if (d_budget.reach(slot))
        choose_with(d_fraction);
    if (!d_enabled || d_budget.unspent() == 0 || band.size() != d_layout.slot_samples())
        return jamming;
    const auto reaction = static_cast<std::size_t>(d_settings.jammer.reaction_us * 1e-6 *
                                                   d_layout.sample_rate());
    for (const auto& [channel, sample] : d_sensor.sense(band.data())) {
        const std::size_t start =
            std::max(sample + reaction, d_layout.jam_offset()) - d_layout.jam_offset();
        if (start < d_layout.jam_samples() && d_budget.unspent() > 0 &&
            !d_choice->jam(slot, {channel}).empty()) {
            jamming.channels.push_back(channel);
            jamming.starts.push_back(start);
            d_budget.spend(1);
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
