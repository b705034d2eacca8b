// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/random.h"
#include "base/types.h"

#include <optional>
#include <vector>

namespace gr::epicast
{

/// How time is cut into superframes, each of which holds one broadcast.
struct Superframes {
    std::uint64_t count = 1;        ///< 0 is endless
    std::optional<Slot> slots;      ///< from one to the next; a series has it
    std::vector<NodeId> sources{0}; ///< they take the superframes in turn
    Slot gap = 0;        ///< the last slots of each, which its broadcast leaves free
    Slot time_slots = 0; ///< those of the gap that carry time frames

    bool is_series() const { return count != 1; }
    bool has(std::uint64_t index) const { return count == 0 || index < count; }
    Slot start_of(std::uint64_t index) const { return index * slots.value_or(0); }
    std::uint64_t index_at(Slot slot) const
    {
        return is_series() ? slot / slots.value_or(never) : 0;
    }
    NodeId source_of(std::uint64_t index) const
    {
        return sources[index % sources.size()];
    }

    /// How many of the superframes before `index` are this node's.
    std::uint64_t turns_before(std::uint64_t index, NodeId node) const
    {
        std::uint64_t turns = 0;
        for (std::size_t place = 0; place < sources.size(); ++place)
            if (sources[place] == node)
                turns += (index + sources.size() - 1 - place) / sources.size();
        return turns;
    }
    bool is_source(NodeId node) const { return turns_before(sources.size(), node) > 0; }
};

/// The first superframe has the run's own seed, and so is the run of a single broadcast.
constexpr std::uint64_t superframe_seed(std::uint64_t seed, std::uint64_t index)
{
    return index == 0 ? seed : mix(mix(seed, 1), index);
}

} // namespace gr::epicast
