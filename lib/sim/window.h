// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "protocol/node_state.h"

namespace gr::epicast
{

/// The slots of a step that the windowed engine plays at one time.
struct Window {
    enum class Jamming : std::uint8_t { none, some, all };

    Slot start = 0;
    Slot end = 0;
    Channel channels = 0;
    Jamming jamming = Jamming::none;
    double sends = 0; ///< of all nodes, on average
    /// Some node of `confirmed` still sends beacons, so all must be played in slot order.
    bool needs_order = false;

    std::uint64_t cell(Slot slot, Channel channel) const
    {
        return (slot - start) * channels + channel;
    }
    Slot slot_of(std::uint64_t cell) const { return start + cell / channels; }
    Channel channel_of(std::uint64_t cell) const { return cell % channels; }
    double cells() const
    {
        return static_cast<double>(end - start) * static_cast<double>(channels);
    }
};

/// The window from slot `start` for the nodes that are `awake`: long enough to spread the
/// cost of visiting each node, short enough for the cache, and jammed wholly or not at
/// all if a useful length of it is.
Window next_window(const Plan& plan,
                   const Schedule& schedule,
                   const Step& step,
                   Slot start,
                   const std::vector<NodeState*>& awake);

} // namespace gr::epicast
