// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/types.h"
#include "protocol/superframes.h"

namespace gr::epicast
{

/// Registers the algorithms. Each file defines its `algorithms::NAME()`, and NAME is what
/// users give to protocol.algorithm.
#define EPICAST_ALGORITHMS(X) X(core) X(multicast) X(adv) X(flood) X(confirmed)

class Algorithm;
namespace algorithms
{
#define EPICAST_DECLARE(name) const Algorithm* name();
EPICAST_ALGORITHMS(EPICAST_DECLARE)
#undef EPICAST_DECLARE
} // namespace algorithms
const Names<const Algorithm*>& algorithm_names();

enum class Profile { practical, paper };
inline const Names<Profile> profile_names = {{"practical", Profile::practical},
                                             {"paper", Profile::paper}};

/// Who has the message, and when the first step begins.
struct Broadcast {
    NodeId source = 0;
    Slot first_slot = 0;
    std::uint64_t superframe = 0;
    unsigned fragments = 1; ///< k, which at first only the source knows
};

/// Everything the plan of steps depends on. An unset constant comes from the profile.
struct ProtocolSettings {
    NodeId nodes = 9;
    std::optional<Channel> channels;
    const Algorithm* algorithm = algorithms::multicast();
    Profile profile = Profile::practical;
    std::optional<double> a;
    std::optional<double> b;
    std::optional<double> alpha;
    std::optional<unsigned> first_iteration;
    std::optional<double> failure_probability; ///< ε of `confirmed`
    std::optional<unsigned> quiet_span;        ///< see AdvConstants; only tests set it
    std::uint64_t budget_bound = 0;            ///< the T that Core is told
    Slot lookahead = 0;
    std::optional<Slot> max_slots; ///< from the broadcast's first slot
    unsigned max_fragments = 1;    ///< k of the longest message
    Superframes superframes;
    Broadcast broadcast;

    /// Whether a broadcast that does not halt is ended.
    bool has_slot_limit() const { return max_slots || superframes.slots; }
};

} // namespace gr::epicast
