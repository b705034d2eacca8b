// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <vector>

namespace gr::epicast
{

/// A node's word that it has planned every slot before `until`.
struct Declaration {
    NodeId node = 0;
    Slot until = 0;            ///< `never` once the node has finished
    std::uint64_t bursts = 0;  ///< sent since the run began
    std::vector<Slot> listens; ///< added since its last declaration
    bool wake = false;         ///< it waits to be told that the time is `until`
};

} // namespace gr::epicast
