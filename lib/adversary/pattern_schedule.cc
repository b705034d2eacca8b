// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/pattern_schedule.h"

#include "base/arithmetic.h"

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
        Wide total = 0;
        const std::uint64_t steps = d_plan.repeats() ? 0 : d_plan.step_count();
        for (std::uint64_t index = 0; index < steps && total < budget; ++index) {
            d_spent_before_step.push_back(static_cast<std::uint64_t>(total));
            const Step step = d_plan.step(index);
            total += wanted_in(step, step.end);
        }
        d_broke_at = first_where(0, d_plan.horizon(),
                                 [&](Slot s) { return spent_before(s) == budget; });
    }

    bool jammed(Slot slot, Channel channel) const override
    {
        if (slot >= d_broke_at)
            return false;
        const Step step = d_plan.step_at(slot);
        return channel < step.channels &&
               d_placement.rank_of(channel, slot, step.channels) < count_in(step, slot);
    }

    std::vector<Channel> channels(Slot slot) const override
    {
        if (slot >= d_broke_at)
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
        return static_cast<std::uint64_t>(
            std::min<Wide>(wanted_before(std::min(slot, d_plan.horizon())), d_budget));
    }

    Slot steady_until(Slot slot) const override
    {
        return slot < d_broke_at && d_timing->steady(d_plan.step(0)) ? d_broke_at - 1
                                                                     : slot;
    }

private:
    Wide wanted_in(const Step& step, Slot end) const
    {
        return Wide{d_timing->on_before(step, end)} * d_placement.count(step.channels);
    }

    Wide wanted_before(Slot slot) const
    {
        if (d_plan.repeats()) {
            const Step first = d_plan.step(0);
            return Wide{d_timing->on_before_repeating(first, slot)} *
                   d_placement.count(first.channels);
        }
        const Step step = d_plan.step_at(slot);
        if (step.index >= d_spent_before_step.size())
            return d_budget;
        return d_spent_before_step[step.index] + wanted_in(step, slot);
    }

    Channel count_in(const Step& step, Slot slot) const
    {
        if (slot + 1 == d_broke_at)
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
    Slot d_broke_at = 0;
};

} // namespace

std::shared_ptr<const Schedule>
make_pattern_schedule(std::unique_ptr<const Timing> timing,
                      Placement placement,
                      std::uint64_t budget,
                      const Plan& plan)
{
    return std::make_shared<PatternSchedule>(std::move(timing), std::move(placement),
                                             budget, plan);
}

} // namespace gr::epicast
