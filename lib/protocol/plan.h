// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/algorithm.h"

#include <memory>
#include <string>
#include <vector>

namespace gr::epicast
{

constexpr NodeId max_nodes = NodeId{1} << 22U;

/// The most channels the algorithm would use if there were no limit. Empty for Adv,
/// which doubles them with every epoch.
std::optional<Channel> channels_wanted(const ProtocolSettings& settings);

/// The sequence of steps, which depends on the settings alone. Immutable; copies are
/// cheap.
class Plan
{
public:
    /// Throws input_error, naming the key, for settings that give no plan.
    explicit Plan(const ProtocolSettings& settings);

    /// The same steps in another superframe. Cheap.
    Plan for_superframe(std::uint64_t index) const;
    /// The same steps for a message of another length. Cheap.
    Plan with_fragments(unsigned fragments) const;

    /// With the profile's constants filled in.
    const ProtocolSettings& settings() const { return d_settings; }
    NodeId nodes() const { return d_settings.nodes; }
    const Algorithm& algorithm() const { return *d_settings.algorithm; }
    const Algorithm::Traits& traits() const { return d_traits; }
    NodeId source() const { return d_settings.broadcast.source; }
    Slot first_slot() const { return d_settings.broadcast.first_slot; }
    std::uint64_t superframe() const { return d_settings.broadcast.superframe; }

    /// The paper's name, such as "MultiCastAdv(C)".
    std::string variant() const;
    std::vector<std::string> warnings() const;

    /// How many steps fit the slot counter. Core has very many, a flood only one.
    std::uint64_t step_count() const { return d_step_count; }
    /// True if every step is the first one over again.
    bool repeats() const { return d_traits.repeats; }
    /// Needs `index < step_count()`.
    Step step(std::uint64_t index) const;
    /// The step that holds `slot`, or the nearest one if the plan does not.
    Step step_at(Slot slot) const;

    /// The end of the last step.
    Slot horizon() const { return d_horizon; }
    /// The slot at which a run that does not halt is ended: by max_slots, the end of its
    /// superframe, or the horizon.
    Slot limit() const;

    Channel channels_at(Slot slot) const { return step_at(slot).channels; }

    /// False for an Adv whose helper window holds no phase for this many nodes.
    bool can_halt() const;

private:
    ProtocolSettings d_settings;
    Algorithm::Traits d_traits;
    std::shared_ptr<const std::vector<Step>> d_steps;
    std::uint64_t d_step_count = 0;
    Slot d_horizon = 0;
    Slot d_shift = 0; ///< from the slots of d_steps to this superframe's
};

} // namespace gr::epicast
