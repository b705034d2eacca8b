// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/wiring.h"

namespace gr::epicast
{

/// What is wrong with a flowgraph. Each entry names the block, the port and the cure.
struct WiringFindings {
    /// The network cannot run.
    std::vector<std::string> faults;
    /// A wire ends in a foreign block, which may pass it on unseen. If the network
    /// stalls, this is the likely cause.
    std::vector<std::string> doubts;
    std::vector<std::string> warnings;
};

WiringFindings check_wiring(const Wiring& wiring);

/// Names the keys in which connected blocks differ. `names` has one for each block.
void check_scenarios(const Wiring& wiring,
                     const std::vector<std::string>& names,
                     WiringFindings& findings);

} // namespace gr::epicast
