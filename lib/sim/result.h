// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <optional>
#include <string>
#include <vector>

namespace gr::epicast
{

enum class Outcome { success, uninformed_halt, slot_limit, interrupted };

/// What one node spent and heard. Times are slots elapsed; the source is informed at 0.
struct NodeResult {
    std::optional<Slot> informed_at;
    std::optional<Slot> helper_at;
    std::optional<Slot> halted_at;
    std::uint64_t sends = 0;
    std::uint64_t silence = 0;
    std::uint64_t messages = 0;
    std::uint64_t beacons = 0;
    std::uint64_t noise = 0;

    std::uint64_t& count_of(Heard heard)
    {
        static constexpr std::uint64_t NodeResult::*counts[] = {
            &NodeResult::silence, &NodeResult::messages, &NodeResult::beacons,
            &NodeResult::noise};
        return this->*counts[static_cast<unsigned>(heard)];
    }
    std::uint64_t listens() const { return silence + messages + beacons + noise; }
    std::uint64_t cost() const { return sends + listens(); }
};

/// One broadcast, at any level of realism.
struct RunResult {
    std::string variant;
    Outcome outcome = Outcome::success;
    Slot slots = 0;
    std::uint64_t jammer_cost = 0;
    std::vector<NodeResult> nodes;
};

} // namespace gr::epicast
