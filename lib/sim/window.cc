// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/window.h"

#include "sim/step_group.h"

namespace gr::epicast
{
namespace
{

constexpr double tosses_per_window = 32768;
constexpr double min_tosses_per_node = 16;
constexpr double max_tosses_per_node = 512;
// A cell's number must leave OccupancyMap two bits.
constexpr std::uint64_t max_cells = std::uint64_t{1} << 62U;

Window::Jamming jamming_in(const Schedule& schedule, const Step& step, Slot from, Slot to)
{
    const std::uint64_t earlier = schedule.spent_before(from);
    const std::uint64_t spent = schedule.spent_before(to) - earlier;
    if (spent == 0)
        return Window::Jamming::none;
    const bool all = spent >= UInt128{to - from} * step.channels &&
                     free_cells(schedule, step, from, to) == 0;
    return all ? Window::Jamming::all : Window::Jamming::some;
}

/// A flood cannot be over before each uninformed node has listened once more.
Slot earliest_end_of_flood(const std::vector<NodeState*>& nodes)
{
    Slot last = 0;
    for (const NodeState* node : nodes) {
        if (!node->informed())
            last = std::max(last, node->next_slot());
    }
    return last == never ? never : last + 1;
}

} // namespace

Window next_window(const Plan& plan,
                   const Schedule& schedule,
                   const Step& step,
                   Slot start,
                   const std::vector<NodeState*>& awake)
{
    const auto nodes = static_cast<double>(awake.size());
    const double slots_per_toss = static_cast<double>(step.round_slots) / step.activity();
    const bool needs_order =
        plan.traits().confirms &&
        std::any_of(awake.begin(), awake.end(),
                    [&](const NodeState* node) { return !node->relays_from(start); });
    const bool is_spreading =
        needs_order && free_cells(schedule, step, start, start + 1) > 0;
    const double tosses = is_spreading
                              ? min_tosses_per_node
                              : std::clamp(tosses_per_window / nodes, min_tosses_per_node,
                                           max_tosses_per_node);
    const Slot left = std::min(step.end, plan.limit()) - start;
    const auto wanted =
        static_cast<Slot>(std::min(tosses * slots_per_toss, static_cast<double>(left)));

    Window window{start, start + std::min({wanted, left, max_cells / step.channels}),
                  step.channels};
    window.needs_order = needs_order;
    window.jamming = jamming_in(schedule, step, start, window.end);
    const bool flood = !plan.traits().halts;
    if (window.jamming == Window::Jamming::some) {
        const auto useful =
            static_cast<Slot>(flood ? 1
                                    : std::min(min_tosses_per_node * slots_per_toss,
                                               static_cast<double>(left)));
        const auto mixed = [&](Slot end) {
            return jamming_in(schedule, step, start, end) == Window::Jamming::some;
        };
        if (start + useful < window.end && !mixed(start + useful)) {
            window.end = first_where(start + useful, window.end, mixed) - 1;
            window.jamming = jamming_in(schedule, step, start, window.end);
        }
    }
    if (flood && window.jamming != Window::Jamming::all)
        window.end = std::min(window.end, earliest_end_of_flood(awake));

    const Slot active =
        std::min(window.end, step.idle_from()) - std::min(start, step.idle_from());
    window.sends = static_cast<double>(active) / static_cast<double>(step.round_slots) *
                   step.p * nodes;
    return window;
}

} // namespace gr::epicast
