// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

namespace gr::epicast
{

std::string late_burst_advice(std::uint64_t bursts, const Settings& settings);

/// What a node's result shows to be wrong with its host or radio, and what to try.
std::vector<std::string> advice_on(const Result& result, const Settings& settings);

} // namespace gr::epicast
