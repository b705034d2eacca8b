// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

namespace gr::epicast
{

/// The network's result from those that the nodes of one run on air wrote. `whole` gives
/// the scenario and an entry for each node. A node with no result counts as interrupted,
/// and under `nodes_missing`. Throws input_error for a result that is not one node's, or
/// for two of the same node.
Result merged_result(Result whole, const std::vector<Result>& parts);

} // namespace gr::epicast
