// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/plan.h"

#include <functional>

namespace gr::epicast
{

/// The share of a step's rounds that a jammer who knows the plan jams.
using Share = std::function<double(const Step&)>;

/// Just enough that, nearly surely, no node finds a step quiet while `budget` lasts.
Share keep_awake_share(const Plan& plan, std::uint64_t budget);

/// So much that the expected noise sits on the halting threshold.
Share threshold_share(const Plan& plan);

/// All of the phase of each Adv epoch whose width is nearest n/2, and nothing else.
Share good_phase_share(const Plan& plan);

} // namespace gr::epicast
