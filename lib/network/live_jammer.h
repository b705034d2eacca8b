// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "network/live_controls.h"
#include "phy/burst_sensor.h"
#include "phy/jam_synthesizer.h"

namespace gr::epicast
{

/// What she sends in one slot.
struct SlotJamming {
    std::vector<Channel> channels;
    /// For each, in samples from Layout::jam_start(). Empty for whole bursts.
    std::vector<std::size_t> starts;
};

/// What is left of her budget, which each superframe renews.
class RenewedBudget
{
public:
    RenewedBudget(const Settings& settings, std::uint64_t budget)
        : d_plan(settings.protocol), d_budget(budget), d_unspent(budget)
    {
    }

    /// Slots come in rising order. True if this one is in a later superframe.
    bool reach(Slot slot);
    const Plan& plan() const { return d_plan; }
    /// The first slot of the next superframe, or `never`.
    Slot renewal() const;
    /// She keeps out of the gap between the broadcasts of a series.
    Slot end() const
    {
        return d_plan.settings().superframes.is_series() ? d_plan.limit() : never;
    }

    std::uint64_t unspent() const { return d_unspent; }
    void spend(std::uint64_t cells) { d_unspent -= cells; }

private:
    Plan d_plan;
    std::uint64_t d_budget;
    std::uint64_t d_unspent;
};

/// The scenario's schedule, as live controls change it. What she saves while she is off
/// or jams less is spent later, and her budget holds throughout.
class LiveSchedule
{
public:
    /// `settings` must outlive it. A reactive jammer's schedule is empty.
    explicit LiveSchedule(const Settings& settings);

    void apply(const ControlValues& controls);

    /// The cells of the slots [from, to), which she pays for. Slots come in rising order.
    std::vector<Cell> play(Slot from, Slot to);
    /// She is idle from `slot` until this one. While she is paused it is `slot` itself,
    /// as she may go on at any time.
    Slot next_jammed(Slot slot) const;

private:
    void make_new_schedule();

    const Settings& d_settings;
    JammerSettings d_jammer;
    RenewedBudget d_budget;
    std::shared_ptr<const Schedule> d_schedule;
    double d_fraction;
    bool d_enabled = true;
    bool d_is_changed = false;
};

/// The reactive jammer on IQ. She senses samples, and jams the rest of a burst once her
/// reaction time is over. She pays for each cell in which she sends anything.
class SensingJammer
{
public:
    /// `settings` must outlive it.
    explicit SensingJammer(const Settings& settings);

    void apply(const ControlValues& controls);
    /// `band` is the whole slot, as she hears it.
    SlotJamming react(Slot slot, const Samples& band);
    /// She will sense nothing before this slot.
    Slot idle_until(Slot slot) const
    {
        return d_budget.unspent() > 0 ? slot : std::max(slot, d_budget.renewal());
    }

private:
    void choose_with(double fraction);

    const Settings& d_settings;
    Layout d_layout;
    BurstSensor d_sensor;
    std::shared_ptr<Jammer> d_choice;
    RenewedBudget d_budget;
    double d_fraction = 0;
    bool d_enabled = true;
};

inline bool is_reactive(const Settings& settings)
{
    return settings.jammer.strategy == &strategies::reactive;
}

/// The jammer's samples, as live controls change them. For one thread at a time.
class LiveWaveform
{
public:
    explicit LiveWaveform(const Settings& settings);

    /// Returns false if the power had to be held under `max_gain` times the full
    /// amplitude.
    bool apply(const ControlValues& controls, double max_gain = HUGE_VAL);

    /// See JamSynthesizer::burst().
    Samples burst(Slot slot, const SlotJamming& jamming);

private:
    RadioSettings d_radio;
    std::uint64_t d_seed;
    double d_power; ///< of the waveform in force, in one channel
    double d_scenario_power;
    float d_gain = 1;
    std::optional<JamSynthesizer> d_synthesizer;
};

} // namespace gr::epicast
