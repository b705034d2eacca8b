// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/constants.h"
#include "protocol/step.h"

#include <memory>
#include <string>
#include <vector>

namespace gr::epicast
{

/// No plan goes past this slot, so sums of slots cannot overflow.
constexpr Slot max_plan_slots = Slot{1} << 62U;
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
    /// With constants of its own in place of the profile, as when calibrating one.
    Plan(const ProtocolSettings& settings, const Constants& constants);

    const ProtocolSettings& settings() const { return d_settings; }
    const Constants& constants() const { return d_constants; }
    NodeId nodes() const { return d_settings.nodes; }
    Algorithm algorithm() const { return d_settings.algorithm; }

    /// The paper's name, such as "MultiCastAdv(C)".
    std::string variant() const;
    std::vector<std::string> warnings() const;

    /// How many steps fit the slot counter. Core has very many, a flood only one.
    std::uint64_t step_count() const { return d_step_count; }
    /// True if every step is the first one over again.
    bool repeats() const { return d_settings.algorithm == Algorithm::core; }
    /// Needs `index < step_count()`.
    Step step(std::uint64_t index) const;
    /// The step that holds `slot`, or the last step if the plan ends before it.
    Step step_at(Slot slot) const;

    /// The end of the last step.
    Slot horizon() const { return d_horizon; }
    /// Where a run that does not halt is ended: max_slots, or else the horizon.
    Slot limit() const;

    Channel channels_at(Slot slot) const { return step_at(slot).channels; }
    /// The most channels in use in any slot before `end`.
    Channel channels_before(Slot end) const;
    /// The most channels in use before limit().
    Channel most_channels() const { return channels_before(limit()); }

    /// False for an Adv whose helper window holds no phase for this many nodes.
    bool can_halt() const;

private:
    ProtocolSettings d_settings;
    Constants d_constants;
    std::shared_ptr<const std::vector<Step>> d_steps;
    std::uint64_t d_step_count = 0;
    Slot d_horizon = 0;
};

} // namespace gr::epicast
