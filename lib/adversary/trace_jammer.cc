// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/schedule.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <mutex>

namespace gr::epicast
{
namespace
{

/// Plays the first `budget` of a sorted list of cells, from the plan's first slot on.
class TraceSchedule final : public Schedule
{
public:
    TraceSchedule(std::shared_ptr<const std::vector<Cell>> cells,
                  std::uint64_t budget,
                  Plan plan)
        : d_cells(std::move(cells)), d_begin(d_cells->data()),
          d_end(d_begin + d_cells->size()), d_plan(std::move(plan))
    {
        d_begin = first_in(d_plan.first_slot());
        d_end = d_begin + std::min<std::uint64_t>(budget, d_end - d_begin);
    }

    bool jammed(Slot slot, Channel channel) const override
    {
        return std::binary_search(d_begin, d_end, Cell{slot, channel});
    }

    std::vector<Channel> channels(Slot slot) const override
    {
        std::vector<Channel> result;
        for (const Cell* cell = first_in(slot); cell != d_end && cell->slot == slot;
             ++cell)
            result.push_back(cell->channel);
        return result;
    }

    std::uint64_t spent_before(Slot slot) const override
    {
        return first_in(slot) - d_begin;
    }

    std::uint64_t hits_before(Slot slot) const override
    {
        std::call_once(d_misses_found, [this] { find_misses(); });
        const auto misses = std::lower_bound(d_misses.begin(), d_misses.end(), slot);
        return spent_before(slot) - (misses - d_misses.begin());
    }

private:
    const Cell* first_in(Slot slot) const
    {
        return std::lower_bound(d_begin, d_end, Cell{slot, 0});
    }

    void find_misses() const
    {
        Step step;
        for (const Cell* cell = d_begin; cell != d_end; ++cell) {
            if (cell->slot >= step.end)
                step = d_plan.step_at(cell->slot);
            if (cell->channel >= step.channels)
                d_misses.push_back(cell->slot);
        }
    }

    std::shared_ptr<const std::vector<Cell>> d_cells;
    const Cell* d_begin;
    const Cell* d_end;
    Plan d_plan;
    mutable std::once_flag d_misses_found;
    mutable std::vector<Slot> d_misses; ///< the slot of each cell on an unused channel
};

std::shared_ptr<Jammer>
make_trace(const JammerSettings& settings, const Plan& plan, std::uint64_t)
{
    if (!settings.cells)
        throw input_error("jammer.strategy trace needs a jammer.file");
    return std::make_shared<TraceSchedule>(settings.cells,
                                           settings.budget.value_or(never), plan);
}

std::shared_ptr<Jammer> make_none(const JammerSettings&, const Plan& plan, std::uint64_t)
{
    return std::make_shared<TraceSchedule>(std::make_shared<std::vector<Cell>>(), 0,
                                           plan);
}

} // namespace

const Strategy strategies::trace{make_trace};
const Strategy strategies::none{make_none};

} // namespace gr::epicast
