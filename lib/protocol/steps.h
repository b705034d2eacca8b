// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/constants.h"
#include "protocol/step.h"

#include <vector>

namespace gr::epicast
{

/// The algorithm's steps in order, as many as fit the slot counter. Core's are all alike,
/// so it gets only the first.
std::vector<Step> lay_out_steps(const ProtocolSettings& settings,
                                const Constants& constants);

} // namespace gr::epicast
