// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/pattern_schedule.h"

#include "base/random.h"

namespace gr::epicast
{
namespace
{

class PatternSchedule final : public Schedule
{
public:
    PatternSchedule(std::unique_ptr<const Timing> timing,
                    Placement placement,
                    std::uint64_t budget,
                    Plan plan)
        : d_timing(std::move(timing)), d_placement(std::move(placement)),
          d_budget(budget), d_plan(std::move(plan))
    {
        UInt128 total = 0;
        const std::uint64_t steps = d_plan.repeats() ? 0 : d_plan.step_count();
        for (std::uint64_t index = 0; index < steps && total < budget; ++index) {
            d_spent_before_step.push_back(static_cast<std::uint64_t>(total));
            const Step step = d_plan.step(index);
            total += wanted_in(step, step.end);
        }
        d_budget_end = first_where(0, d_plan.horizon(),
                                   [&](Slot s) { return spent_before(s) == budget; });
    }

    bool jammed(Slot slot, Channel channel) const override
    {
        if (slot < d_plan.first_slot() || slot >= d_budget_end)
            return false;
        const Step step = d_plan.step_at(slot);
        return channel < step.channels &&
               d_placement.rank_of(channel, slot, step.channels) < count_in(step, slot);
    }

    std::vector<Channel> channels(Slot slot) const override
    {
        if (slot < d_plan.first_slot() || slot >= d_budget_end)
            return {};
        const Step step = d_plan.step_at(slot);
        std::vector<Channel> result(count_in(step, slot));
        for (Channel rank = 0; rank < result.size(); ++rank)
            result[rank] = d_placement.channel_of(rank, slot, step.channels);
        std::sort(result.begin(), result.end());
        return result;
    }

    std::uint64_t spent_before(Slot slot) const override
    {
        slot = std::clamp(slot, d_plan.first_slot(), d_plan.horizon());
        return static_cast<std::uint64_t>(
            std::min<UInt128>(wanted_before(slot), d_budget));
    }

    Slot steady_until(Slot slot) const override
    {
        return slot < d_budget_end && d_timing->steady(d_plan.step(0)) ? d_budget_end - 1
                                                                       : slot;
    }

private:
    UInt128 wanted_in(const Step& step, Slot end) const
    {
        return UInt128{d_timing->on_before(step, end)} * d_placement.count(step.channels);
    }

    UInt128 wanted_before(Slot slot) const
    {
        if (d_plan.repeats()) {
            const Step first = d_plan.step(0);
            return UInt128{d_timing->on_before_repeating(first, slot)} *
                   d_placement.count(first.channels);
        }
        const Step step = d_plan.step_at(slot);
        if (step.index >= d_spent_before_step.size())
            return d_budget;
        return d_spent_before_step[step.index] + wanted_in(step, slot);
    }

    Channel count_in(const Step& step, Slot slot) const
    {
        if (slot + 1 == d_budget_end)
            return spent_before(slot + 1) - spent_before(slot);
        const bool on =
            d_timing->on_before(step, slot + 1) > d_timing->on_before(step, slot);
        return on ? d_placement.count(step.channels) : 0;
    }

    std::unique_ptr<const Timing> d_timing;
    Placement d_placement;
    std::uint64_t d_budget;
    Plan d_plan;
    std::vector<std::uint64_t> d_spent_before_step; ///< for the steps she can pay for
    Slot d_budget_end = 0; ///< the slot after the one in which it runs out
};

} // namespace

Placement Placement::at_random(const JammerSettings& settings, std::uint64_t key)
{
    return {fraction_of(settings),
            [key](Slot slot, Channel in_use) { return below(in_use, mix(key, slot)); }};
}

Channel Placement::count(Channel in_use) const
{
    if (!listed.empty())
        return std::lower_bound(listed.begin(), listed.end(), in_use) - listed.begin();
    return static_cast<Channel>(round_up(fraction * static_cast<double>(in_use)));
}

Channel Placement::rank_of(Channel channel, Slot slot, Channel in_use) const
{
    if (!listed.empty()) {
        const auto found = std::lower_bound(listed.begin(), listed.end(), channel);
        return found != listed.end() && *found == channel ? found - listed.begin()
                                                          : in_use;
    }
    const Channel first = first_channel(slot, in_use);
    return channel >= first ? channel - first : channel + in_use - first;
}

Channel Placement::channel_of(Channel rank, Slot slot, Channel in_use) const
{
    return listed.empty() ? (first_channel(slot, in_use) + rank) % in_use : listed[rank];
}

std::shared_ptr<Jammer> make_pattern_schedule(std::unique_ptr<const Timing> timing,
                                              Placement placement,
                                              const JammerSettings& settings,
                                              const Plan& plan)
{
    return std::make_shared<PatternSchedule>(std::move(timing), std::move(placement),
                                             budget_of(settings), plan);
}

} // namespace gr::epicast
