// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

namespace gr::epicast
{

/// One line: the variant, the network and the jammer.
std::string headline(const std::string& variant, const Values& scenario);

/// One run, for people: who was informed when, and each node's energy against the
/// jammer's. Of a large network it shows the first nodes only, unless `every_node`.
std::string summary_text(const Result& result, bool every_node = false);

} // namespace gr::epicast
