// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/random_bits.h"
#include "adversary/schedule.h"

namespace gr::epicast
{
namespace
{

constexpr UInt128 max_cells = UInt128{1} << RandomBits::max_length_bits;

/// Jams each cell in use with one chance, independently. The cells are numbered slot by
/// slot, and cell k is jammed if bit k of a RandomBits is set. So what she has spent by
/// any slot is a count of ones, which takes logarithmic time.
class RandomSchedule final : public Schedule
{
public:
    RandomSchedule(double chance, std::uint64_t budget, Plan plan, std::uint64_t key)
        : d_bits(chance, key), d_budget(budget), d_plan(std::move(plan))
    {
        // Far more cells than her budget can take to run out in.
        const double enough = (2 * static_cast<double>(budget) + 100) / chance;
        UInt128 cells = 0;
        const std::uint64_t steps = d_plan.repeats() ? 1 : d_plan.step_count();
        for (std::uint64_t index = 0;
             index < steps && cells < max_cells && static_cast<double>(cells) < enough;
             ++index) {
            d_cells_before_step.push_back(cells);
            const Step step = d_plan.step(index);
            d_end = d_plan.repeats() ? d_plan.horizon() : step.end;
            cells += UInt128{d_end - step.start} * step.channels;
        }
        d_end = first_where(0, d_end, [&](Slot s) { return spent_before(s) == budget; });
    }

    bool jammed(Slot slot, Channel channel) const override
    {
        if (slot < d_plan.first_slot() || slot >= d_end ||
            channel >= d_plan.channels_at(slot))
            return false;
        const UInt128 cell = cells_before(slot) + channel;
        return cell < max_cells && d_bits.at(cell) &&
               (slot + 1 < d_end || d_bits.ones_before(cell) < d_budget);
    }

    std::vector<Channel> channels(Slot slot) const override
    {
        const std::uint64_t spent = spent_before(slot);
        const std::uint64_t count = slot < d_end ? spent_before(slot + 1) - spent : 0;
        const Channel in_use = d_plan.channels_at(slot);
        std::vector<Channel> result;
        for (Channel from = 0; result.size() < count; from = result.back() + 1) {
            const UInt128 first = cells_before(slot);
            result.push_back(first_where(from, in_use, [&](Channel channel) {
                return ones_before(first + channel + 1) > spent + result.size();
            }));
        }
        return result;
    }

    std::uint64_t spent_before(Slot slot) const override
    {
        return static_cast<std::uint64_t>(std::min<UInt128>(
            ones_before(cells_before(std::min(slot, d_end))), d_budget));
    }

    Slot steady_until(Slot slot) const override
    {
        return slot < d_end ? d_end - 1 : slot;
    }

private:
    UInt128 ones_before(UInt128 cell) const
    {
        return d_bits.ones_before(std::min(cell, max_cells));
    }

    UInt128 cells_before(Slot slot) const
    {
        if (slot <= d_plan.first_slot())
            return 0;
        const Step step = d_plan.repeats() ? d_plan.step(0) : d_plan.step_at(slot - 1);
        return d_cells_before_step[step.index] +
               UInt128{slot - step.start} * step.channels;
    }

    RandomBits d_bits;
    std::uint64_t d_budget;
    Plan d_plan;
    std::vector<UInt128> d_cells_before_step;
    Slot d_end = 0;
};

std::shared_ptr<Jammer>
make_random(const JammerSettings& settings, const Plan& plan, std::uint64_t key)
{
    const double chance = fraction_of(settings);
    const std::uint64_t budget = budget_of(settings);
    return std::make_shared<RandomSchedule>(chance, chance > 0 ? budget : 0, plan, key);
}

} // namespace

const Strategy strategies::random{make_random, /*default_fraction=*/0.5};

} // namespace gr::epicast
