// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/types.h"

#include <optional>
#include <string>
#include <vector>

namespace gr::epicast
{

enum class Outcome { success, uninformed_halt, slot_limit, interrupted };
inline const Names<Outcome> outcome_names = {
    {"success", Outcome::success},
    {"uninformed_halt", Outcome::uninformed_halt},
    {"slot_limit", Outcome::slot_limit},
    {"interrupted", Outcome::interrupted}};

/// What one node spent and heard. Times are slots elapsed since the broadcast's first;
/// the source is informed at 0.
struct NodeResult {
    std::optional<Slot> informed_at;
    std::optional<Slot> helper_at;
    std::optional<Slot> halted_at;
    std::uint64_t sends = 0;
    std::uint64_t silence = 0;
    std::uint64_t messages = 0;
    std::uint64_t beacons = 0;
    std::uint64_t noise = 0;
    bool confirmed = false; ///< it halted with evidence that every node is informed

    std::uint64_t& count_of(Heard heard)
    {
        return heard == Heard::silence   ? silence
               : heard == Heard::message ? messages
               : heard == Heard::beacon  ? beacons
                                         : noise;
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
    bool confirms = false; ///< its algorithm can give a node that evidence
    NodeId source = 0;
    std::optional<std::uint64_t> superframe; ///< of a series
};

/// The two properties that Adv's proof rests on. The others have no helpers, so
/// there the first holds trivially and the second asks that all be informed instead.
struct Invariants {
    bool informed_before_first_helper = true;
    bool helpers_before_first_halt = true;
};

Invariants invariants_of(const RunResult& result);

} // namespace gr::epicast
