// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

#include <string_view>

namespace gr::epicast
{

/// One line of JSON, without its '\n'. A result on IQ always has `per_node`.
std::string result_json(const Result& result, bool per_node = false);

std::string jam_report_json(const JamReport& report, const Values& scenario);
JamReport parse_jam_report(std::string_view json);

/// A flat JSON object, as in {"seed":1,"network.nodes":9}.
std::string scenario_json(const Values& scenario);

/// Reads back a result that has `per_node`. Throws input_error, naming `name`.
Result parse_result(std::string_view json, const std::string& name);

/// Reads back what scenario_json() wrote. Throws input_error, naming `name`.
Values parse_scenario(std::string_view json, const std::string& name);

} // namespace gr::epicast
