// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <optional>

namespace gr::epicast
{

enum class Algorithm { core, multicast, adv, flood };
enum class Profile { practical, paper };

/// Everything the plan of steps depends on. An unset constant comes from the profile.
struct ProtocolSettings {
    NodeId nodes = 9;
    std::optional<Channel> channels;
    Algorithm algorithm = Algorithm::multicast;
    Profile profile = Profile::practical;
    std::optional<double> a;
    std::optional<double> b;
    std::optional<double> alpha;
    std::optional<unsigned> first_iteration;
    std::uint64_t budget_bound = 0; ///< the T that Core is told
    Slot lookahead = 0;
    std::optional<Slot> max_slots;
};

} // namespace gr::epicast
